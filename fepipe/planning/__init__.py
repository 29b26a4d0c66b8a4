"""From a case file or a ship file to the plans that the assessment works on."""
