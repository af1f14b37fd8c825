"""For those who work on the project: drive a browser, refresh notebooks, take screenshots."""
