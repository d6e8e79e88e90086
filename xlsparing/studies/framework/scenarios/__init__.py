"""What if: one study run several times with changes, and the answers side by side."""
