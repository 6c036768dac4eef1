"""The verbs and their flags, apart from the code that carries them out."""
