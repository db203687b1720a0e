#!/bin/sh
exec "$(dirname "$0")/env/bin/python" -m gasref "$@"
