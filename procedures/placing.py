"""Where a cavitation sweep puts its points, in x = ΔP/(P1 − Pv): close together where the curve bends."""

from dataclasses import dataclass

from standrig.method.result import Cavitation
from standrig.method.sweeps import IN_A_ROW

BLIND_START = 0.15
BLIND_STEP = 0.05
_BEND_POINTS = 5
_CLEAR_OF_CHOKE = 0.02


@dataclass(frozen=True)
class Guess:
    onset: float
    choke: float


def guess_from(found: Cavitation | None) -> Guess | None:
    if found is None or found.kc_refined is None or found.km_refined is None:
        return None
    return Guess(found.kc_refined, found.km_refined)


def next_place(
    after: float | None, guess: Guess | None, sweep: int, top: float, even_step: float | None
) -> float:
    """`top` is the most that the stand can reach.

    Each sweep is shifted, so that three fill each other's gaps.
    """
    shift = (sweep - 1) % 3 / 3
    if even_step:
        return min(BLIND_START + shift * even_step if after is None else after + even_step, top)
    if guess:
        ahead = [x for x in _places(guess, shift, top) if after is None or x > after + 0.008]
        if ahead:
            return min(ahead[0], top)
    if after is None:
        return BLIND_START + shift * BLIND_STEP
    step = _CLEAR_OF_CHOKE if guess else BLIND_STEP
    # Five choked points must still fit under the top.
    return min(after + min(step, max((top - after) / IN_A_ROW, 0.012)), top)


def _places(guess: Guess, shift: float, top: float) -> list[float]:
    width = guess.choke - guess.onset
    straight = [guess.onset * (0.86 + 0.12 * shift)]
    bend = [
        guess.onset + width * (index + 0.35 + shift) / (_BEND_POINTS + 0.4) for index in range(_BEND_POINTS)
    ]
    first = guess.choke + _CLEAR_OF_CHOKE
    gap = min(max((top - first) / IN_A_ROW, 0.0), 0.025)
    return straight + bend + [first + gap * (index + shift) for index in range(IN_A_ROW)]
