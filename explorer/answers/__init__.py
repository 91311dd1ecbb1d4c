"""The library's answers about a scene, in the form that the board draws."""
