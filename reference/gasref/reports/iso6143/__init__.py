"""What `gasref iso6143` prints and saves."""
