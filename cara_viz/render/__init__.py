"""From a scene to the player, to matplotlib and to files. Nothing here knows an algorithm."""
