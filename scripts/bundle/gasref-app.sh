#!/bin/sh
cd "$(dirname "$0")" && exec env/bin/python -m gasref app "$@"
