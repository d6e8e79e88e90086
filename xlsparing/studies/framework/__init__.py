"""What every study is made of, and the one way in which it is run."""
