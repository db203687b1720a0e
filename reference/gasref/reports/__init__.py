"""What documents and terminal summaries say, and the renderer of PDF files."""
