"""The loadings for orphans and for costs. Every valuation takes them from here."""

from model.arrays import Numbers
from model.pensions.entitlements import Amounts
from model.pensions.terms import Terms

PARTS = (*Amounts._fields, "costs", "total")
"""The parts of a provision."""


def with_loadings(
    terms: Terms,
    old_age: Numbers = 0.0,
    latent_partner: Numbers = 0.0,
    partner_in_payment: Numbers = 0.0,
    orphan: Numbers = 0.0,
) -> tuple[Numbers, ...]:
    """The `PARTS`, from the benefits without loadings.

    Orphans' pensions are a share of the latent partner pension, and costs a share of everything.
    """
    orphan = orphan + (terms.orphans or 0) * latent_partner
    net = old_age + latent_partner + partner_in_payment + orphan
    costs = terms.costs * net
    return old_age, latent_partner, partner_in_payment, orphan, costs, net + costs


def loading(terms: Terms, benefit: str) -> float:
    """What 1 of a benefit costs the fund. `benefit` is a field of `Amounts`."""
    return float(with_loadings(terms, **{benefit: 1.0})[-1])
