"""Read results folders, and bring those of earlier versions up to date in memory."""
