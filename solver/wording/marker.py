def N_(text: str) -> str:
    """Mark a sentence for the translation catalogue without translating it yet."""
    return text
