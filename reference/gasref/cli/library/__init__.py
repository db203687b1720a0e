"""The commands that list, show, evaluate and cite the equations."""
