"""A depot and its bases, assemblies and their sub-assemblies: the models and their optimizer."""
