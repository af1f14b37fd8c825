"""The matplotlib renderer. Its modules mirror those of the same name in `static/`."""
