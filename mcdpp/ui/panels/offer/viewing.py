"""What the presenter has picked: a tier, what is cut, and a line."""

from dataclasses import dataclass, field, replace

from mcdpp.analysis import Offer, TierKey
from mcdpp.analysis.routing.sharing import is_part_of
from mcdpp.model import Route, Thing
from mcdpp.ui.shell import presenting
from mcdpp.ui.shell.session import Session


@dataclass
class Viewing:
    tier: TierKey | None = None
    came_from: TierKey | None = None
    """The tier before, until the next click. The lines that moved since stand out."""
    cuts: list[Thing] = field(default_factory=list)
    adds_cut: bool = False
    """Whether the next cut comes on top of the others."""
    line: int | None = None

    def choose_tier(self, key: TierKey, before: TierKey) -> None:
        self.tier, self.came_from = key, before

    def choose_line(self, index: int | None) -> None:
        self.line, self.came_from = index, None

    def cut(self, *things: Thing) -> None:
        """A second click on what is cut repairs it, and one on nothing repairs everything."""
        if len(things) == 1 and things[0] in self.cuts:
            self.cuts.remove(things[0])
        else:
            self.cuts = [*self.cuts, *things] if self.adds_cut and things else list(things)
        self.adds_cut, self.line, self.came_from = False, None, None

    def await_another_cut(self) -> None:
        self.adds_cut = True

    def applied_to(self, offer: Offer) -> Offer:
        """`offer` with the picked tier as its own. What it no longer has is let go."""
        keys = [tier.key for tier in offer.tiers]
        self.cuts = [thing for thing in self.cuts if is_part_of(offer.network, thing)]
        self.line = self.line if self.line in range(len(offer.vpn.demands)) else None
        self.came_from = self.came_from if self.came_from in keys else None
        return replace(offer, chosen=self.tier) if self.tier and self.tier in keys else offer

    def routes_before(self, offer: Offer) -> tuple[Route, ...]:
        return offer.tier(self.came_from).routes if self.came_from else ()


def viewing_of(session: Session) -> Viewing:
    shown = presenting.current()
    vpn_id = shown.vpn_id if shown else session.project.vpn_id
    viewing: Viewing = session.memory.setdefault(f"viewing_{vpn_id}", Viewing())
    return viewing
