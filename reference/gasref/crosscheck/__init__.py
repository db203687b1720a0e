"""Checks another program against the oracle. `gasref crosscheck` is its public face."""
