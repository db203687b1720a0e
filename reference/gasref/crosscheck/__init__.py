"""Checks another program against the oracle. Users reach it through `gasref crosscheck`."""
