class G2PError(ValueError):
    """Input that cannot be used. The message names the cause and the place."""
