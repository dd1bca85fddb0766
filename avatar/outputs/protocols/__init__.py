"""A module or package for each protocol that frames can be sent in."""
