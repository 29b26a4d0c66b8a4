"""The Finnish-Swedish Ice Class Rules of 2021, chapter 4."""
