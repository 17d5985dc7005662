class Vocabulary:
    def __init__(
        self,
        words: dict[str, str],
        stems: dict[str, tuple[str, str]],
        cues: dict[str, int],
        stem_cues: dict[str, int],
    ) -> None: ...
