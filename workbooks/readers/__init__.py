"""One module for each kind of thing that is read: from a sheet to an object of the model."""
