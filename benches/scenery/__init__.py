"""The benchmark scenes and what they are made of. Each scene's module has `files` and `SCENES`."""
