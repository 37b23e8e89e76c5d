// Single-byte code pages to UTF-8.
