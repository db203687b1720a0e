"""Writes a document for Word, from the same blocks as the PDF."""
