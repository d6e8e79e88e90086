"""The files of `availability` and `backorders`, which differ only in their objective."""
