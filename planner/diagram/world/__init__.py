"""The picture of a world, made of the shapes that a plan is drawn with."""
