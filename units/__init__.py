"""Text to exact quantity. The only package that imports pint."""
