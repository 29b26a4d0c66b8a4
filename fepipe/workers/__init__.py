"""Tasks on worker processes or a cluster. Nothing here knows a case or a results folder."""
