# Generated from the catalogue: python -m xlplugin._python.stub > xlplugin/_python/functions.pyi
# The first overload that fits gives the type, so it is meant that later ones overlap it.
# mypy: disable-error-code="overload-overlap, overload-cannot-match"

from collections.abc import Mapping, Sequence
from datetime import date
from os import PathLike
from typing import Any, Literal, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray
from pandas import DataFrame, Index, Series

_Number: TypeAlias = float | np.integer[Any] | np.floating[Any]
_Date: TypeAlias = _Number | str | date | np.datetime64
_Array: TypeAlias = NDArray[Any] | list[Any] | tuple[Any, ...] | range | Index[Any]
_Column: TypeAlias = _Array | Series[Any]
_Data: TypeAlias = _Number | _Column | DataFrame | Sequence[Any] | Mapping[Any, Any] | PathLike[str]

@overload
def ag_qx(x: _Number, t: _Number, sex: str, table: _Data | None = None, scenario: _Number | None = None, seed: _Number | None = None, *, errors: Literal["raise", "nan"] = "raise") -> float:
    """The probability that someone aged x on 1 January of year t dies within that year.

    Parameters
    ----------
    x
        Age in whole years on 1 January. Ages above 120 take the q of 120. Broadcasts.
    t
        Calendar year. Broadcasts.
    sex
        "M" or "F". Also male, female, man, woman, V, vrouw, mannen, vrouwen. Broadcasts.
    table
        The name of an imported table, or a range with a parameter block or a grid of q. AG2014
        if omitted.
    scenario
        The scenario's number, from 1. The best estimate if omitted.
    seed
        A whole number that picks another set of scenarios. 0 if omitted.
    errors
        "raise" (if omitted) names the first bad element. "nan" gives NaN in its place.

    Returns
    -------
    float, an array of floats for arrays, or a Series with the index of a Series
    """
@overload
def ag_qx(x: _Number | _Array, t: _Number | _Array, sex: str | _Array, table: _Data | None = None, scenario: _Number | None = None, seed: _Number | None = None, *, errors: Literal["raise", "nan"] = "raise") -> NDArray[np.float64]: ...
@overload
def ag_qx(x: _Number | _Column, t: _Number | _Column, sex: str | _Column, table: _Data | None = None, scenario: _Number | None = None, seed: _Number | None = None, *, errors: Literal["raise", "nan"] = "raise") -> Series[float]: ...

@overload
def ag_mu(x: _Number, t: _Number, sex: str, table: _Data | None = None, scenario: _Number | None = None, seed: _Number | None = None, *, errors: Literal["raise", "nan"] = "raise") -> float:
    """The force of mortality at age x in year t, which is constant within the year.

    Parameters
    ----------
    x
        Age in whole years on 1 January. Ages above 120 take the q of 120. Broadcasts.
    t
        Calendar year. Broadcasts.
    sex
        "M" or "F". Also male, female, man, woman, V, vrouw, mannen, vrouwen. Broadcasts.
    table
        The name of an imported table, or a range with a parameter block or a grid of q. AG2014
        if omitted.
    scenario
        The scenario's number, from 1. The best estimate if omitted.
    seed
        A whole number that picks another set of scenarios. 0 if omitted.
    errors
        "raise" (if omitted) names the first bad element. "nan" gives NaN in its place.

    Returns
    -------
    float, an array of floats for arrays, or a Series with the index of a Series
    """
@overload
def ag_mu(x: _Number | _Array, t: _Number | _Array, sex: str | _Array, table: _Data | None = None, scenario: _Number | None = None, seed: _Number | None = None, *, errors: Literal["raise", "nan"] = "raise") -> NDArray[np.float64]: ...
@overload
def ag_mu(x: _Number | _Column, t: _Number | _Column, sex: str | _Column, table: _Data | None = None, scenario: _Number | None = None, seed: _Number | None = None, *, errors: Literal["raise", "nan"] = "raise") -> Series[float]: ...

def ag_table(sex: str, first_year: _Number | None = None, last_year: _Number | None = None, table: _Data | None = None, scenario: _Number | None = None, seed: _Number | None = None) -> DataFrame:
    """The table of q: ages 0 to 120 down, years across.

    AG2014 gives 2014 to 2064 by default. A grid gives the ages that it has, and a period table
    one column.

    Parameters
    ----------
    sex
        "M" or "F". Also male, female, man, woman, V, vrouw, mannen, vrouwen.
    first_year
        The first year. If omitted, the first that the table projects.
    last_year
        The last year. If omitted, 50 years after the first.
    table
        The name of an imported table, or a range with a parameter block or a grid of q. AG2014
        if omitted.
    scenario
        The scenario's number, from 1. The best estimate if omitted.
    seed
        A whole number that picks another set of scenarios. 0 if omitted.

    Returns
    -------
    DataFrame
    """

def ag_kannisto(mu: _Data) -> DataFrame:
    """Kannisto's closure: the force of mortality at ages 91 to 120, from that at 80 to 90.

    Parameters
    ----------
    mu
        The force of mortality at ages 80 to 90: 11 values, or 11 rows.

    Returns
    -------
    DataFrame
    """

def ag_kannisto_weights() -> DataFrame:
    """The 30 by 11 weights of the closure: ages 91 to 120 down, ages 80 to 90 across.

    Returns
    -------
    DataFrame
    """

@overload
def ag_ex(x: _Number, t: _Number, sex: str, basis: str | None = None, table: _Data | None = None, scenario: _Number | None = None, seed: _Number | None = None, *, errors: Literal["raise", "nan"] = "raise") -> float:
    """The remaining life expectancy at age x on 1 January of year t.

    Parameters
    ----------
    x
        Exact age on 1 January. A fraction is interpolated between whole ages. Broadcasts.
    t
        Calendar year. Broadcasts.
    sex
        "M" or "F". Also male, female, man, woman, V, vrouw, mannen, vrouwen. Broadcasts.
    basis
        "cohort" (if omitted) follows the table into later years; "period" stays in year t.
    table
        The name of an imported table, or a range with a parameter block or a grid of q. AG2014
        if omitted.
    scenario
        The scenario's number, from 1. The best estimate if omitted.
    seed
        A whole number that picks another set of scenarios. 0 if omitted.
    errors
        "raise" (if omitted) names the first bad element. "nan" gives NaN in its place.

    Returns
    -------
    float, an array of floats for arrays, or a Series with the index of a Series
    """
@overload
def ag_ex(x: _Number | _Array, t: _Number | _Array, sex: str | _Array, basis: str | None = None, table: _Data | None = None, scenario: _Number | None = None, seed: _Number | None = None, *, errors: Literal["raise", "nan"] = "raise") -> NDArray[np.float64]: ...
@overload
def ag_ex(x: _Number | _Column, t: _Number | _Column, sex: str | _Column, basis: str | None = None, table: _Data | None = None, scenario: _Number | None = None, seed: _Number | None = None, *, errors: Literal["raise", "nan"] = "raise") -> Series[float]: ...

@overload
def ag_survival(x: _Number, t: _Number, sex: str, years: _Number, basis: str | None = None, table: _Data | None = None, scenario: _Number | None = None, seed: _Number | None = None, *, errors: Literal["raise", "nan"] = "raise") -> float:
    """The probability that someone aged x on 1 January of year t lives that many more years.

    Parameters
    ----------
    x
        Exact age on 1 January. A fraction is interpolated between whole ages. Broadcasts.
    t
        Calendar year. Broadcasts.
    sex
        "M" or "F". Also male, female, man, woman, V, vrouw, mannen, vrouwen. Broadcasts.
    years
        The number of years to survive. A fraction is allowed. Broadcasts.
    basis
        "cohort" (if omitted) follows the table into later years; "period" stays in year t.
    table
        The name of an imported table, or a range with a parameter block or a grid of q. AG2014
        if omitted.
    scenario
        The scenario's number, from 1. The best estimate if omitted.
    seed
        A whole number that picks another set of scenarios. 0 if omitted.
    errors
        "raise" (if omitted) names the first bad element. "nan" gives NaN in its place.

    Returns
    -------
    float, an array of floats for arrays, or a Series with the index of a Series
    """
@overload
def ag_survival(x: _Number | _Array, t: _Number | _Array, sex: str | _Array, years: _Number | _Array, basis: str | None = None, table: _Data | None = None, scenario: _Number | None = None, seed: _Number | None = None, *, errors: Literal["raise", "nan"] = "raise") -> NDArray[np.float64]: ...
@overload
def ag_survival(x: _Number | _Column, t: _Number | _Column, sex: str | _Column, years: _Number | _Column, basis: str | None = None, table: _Data | None = None, scenario: _Number | None = None, seed: _Number | None = None, *, errors: Literal["raise", "nan"] = "raise") -> Series[float]: ...

def ag_path(sex: str, last_year: _Number, table: _Data | None = None, scenario: _Number | None = None, seed: _Number | None = None) -> DataFrame:
    """The time series K and kappa, a row for each year from the table's start year (2013).

    A grid that borrows its scenarios gives those of its donor.

    Parameters
    ----------
    sex
        "M" or "F". Also male, female, man, woman, V, vrouw, mannen, vrouwen.
    last_year
        The last year.
    table
        The name of an imported table, or a range with a parameter block or a grid of q. AG2014
        if omitted.
    scenario
        The scenario's number, from 1. The best estimate if omitted.
    seed
        A whole number that picks another set of scenarios. 0 if omitted.

    Returns
    -------
    DataFrame
    """

@overload
def ag_qx_quantile(x: _Number, t: _Number, sex: str, p: _Number, table: _Data | None = None, n: _Number | None = None, seed: _Number | None = None, *, errors: Literal["raise", "nan"] = "raise") -> float:
    """A quantile of the death probability over scenarios 1 to n.

    Parameters
    ----------
    x
        Age in whole years on 1 January. Ages above 120 take the q of 120. Broadcasts.
    t
        Calendar year. Broadcasts.
    sex
        "M" or "F". Also male, female, man, woman, V, vrouw, mannen, vrouwen. Broadcasts.
    p
        The quantile's probability, such as 0.975. Broadcasts.
    table
        The name of an imported table, or a range with a parameter block or a grid of q. AG2014
        if omitted.
    n
        The number of scenarios. 10,000 if omitted.
    seed
        A whole number that picks another set of scenarios. 0 if omitted.
    errors
        "raise" (if omitted) names the first bad element. "nan" gives NaN in its place.

    Returns
    -------
    float, an array of floats for arrays, or a Series with the index of a Series
    """
@overload
def ag_qx_quantile(x: _Number | _Array, t: _Number | _Array, sex: str | _Array, p: _Number | _Array, table: _Data | None = None, n: _Number | None = None, seed: _Number | None = None, *, errors: Literal["raise", "nan"] = "raise") -> NDArray[np.float64]: ...
@overload
def ag_qx_quantile(x: _Number | _Column, t: _Number | _Column, sex: str | _Column, p: _Number | _Column, table: _Data | None = None, n: _Number | None = None, seed: _Number | None = None, *, errors: Literal["raise", "nan"] = "raise") -> Series[float]: ...

@overload
def ag_ex_quantile(x: _Number, t: _Number, sex: str, p: _Number, basis: str | None = None, table: _Data | None = None, n: _Number | None = None, seed: _Number | None = None, *, errors: Literal["raise", "nan"] = "raise") -> float:
    """A quantile of the life expectancy over scenarios 1 to n.

    Parameters
    ----------
    x
        Exact age on 1 January. A fraction is interpolated between whole ages. Broadcasts.
    t
        Calendar year. Broadcasts.
    sex
        "M" or "F". Also male, female, man, woman, V, vrouw, mannen, vrouwen. Broadcasts.
    p
        The quantile's probability, such as 0.975. Broadcasts.
    basis
        "cohort" (if omitted) follows the table into later years; "period" stays in year t.
    table
        The name of an imported table, or a range with a parameter block or a grid of q. AG2014
        if omitted.
    n
        The number of scenarios. 10,000 if omitted.
    seed
        A whole number that picks another set of scenarios. 0 if omitted.
    errors
        "raise" (if omitted) names the first bad element. "nan" gives NaN in its place.

    Returns
    -------
    float, an array of floats for arrays, or a Series with the index of a Series
    """
@overload
def ag_ex_quantile(x: _Number | _Array, t: _Number | _Array, sex: str | _Array, p: _Number | _Array, basis: str | None = None, table: _Data | None = None, n: _Number | None = None, seed: _Number | None = None, *, errors: Literal["raise", "nan"] = "raise") -> NDArray[np.float64]: ...
@overload
def ag_ex_quantile(x: _Number | _Column, t: _Number | _Column, sex: str | _Column, p: _Number | _Column, basis: str | None = None, table: _Data | None = None, n: _Number | None = None, seed: _Number | None = None, *, errors: Literal["raise", "nan"] = "raise") -> Series[float]: ...

@overload
def ag_annuity(x: _Number, t: _Number, sex: str, rate: _Data, from_age: _Number | None = None, to_age: _Number | None = None, timing: str | None = None, table: _Data | None = None, factor: _Data | None = None, scenario: _Number | None = None, seed: _Number | None = None, *, errors: Literal["raise", "nan"] = "raise") -> float:
    """The value on 1 January of year t of 1 a year, paid while alive.

    Parameters
    ----------
    x
        Exact age on 1 January. A fraction is interpolated between whole ages. Broadcasts.
    t
        Calendar year. Broadcasts.
    sex
        "M" or "F". Also male, female, man, woman, V, vrouw, mannen, vrouwen. Broadcasts.
    rate
        One rate (0.03), or a zero curve: rates for maturities 1, 2, ..., or maturity and rate.
        It is never a rate for each person.
    from_age
        The age at which payment begins. At once if omitted. Broadcasts.
    to_age
        The age at which payment ends. For life if omitted, and in a cell also if 0. Broadcasts.
    timing
        "mid" (if omitted), the mean of "advance" and "arrears"; or "monthly", in advance.
    table
        The name of an imported table, or a range with a parameter block or a grid of q. AG2014
        if omitted.
    factor
        Experience factor on q: one number, or a range of age, male, female. 1 if omitted, and
        in a cell also if 0.
    scenario
        The scenario's number, from 1. The best estimate if omitted.
    seed
        A whole number that picks another set of scenarios. 0 if omitted.
    errors
        "raise" (if omitted) names the first bad element. "nan" gives NaN in its place.

    Returns
    -------
    float, an array of floats for arrays, or a Series with the index of a Series
    """
@overload
def ag_annuity(x: _Number | _Array, t: _Number | _Array, sex: str | _Array, rate: _Data, from_age: _Number | _Array | None = None, to_age: _Number | _Array | None = None, timing: str | None = None, table: _Data | None = None, factor: _Data | None = None, scenario: _Number | None = None, seed: _Number | None = None, *, errors: Literal["raise", "nan"] = "raise") -> NDArray[np.float64]: ...
@overload
def ag_annuity(x: _Number | _Column, t: _Number | _Column, sex: str | _Column, rate: _Data, from_age: _Number | _Column | None = None, to_age: _Number | _Column | None = None, timing: str | None = None, table: _Data | None = None, factor: _Data | None = None, scenario: _Number | None = None, seed: _Number | None = None, *, errors: Literal["raise", "nan"] = "raise") -> Series[float]: ...

@overload
def ag_partner_pension(x: _Number, t: _Number, sex: str, rate: _Data, retirement_age: _Number, partner_age: _Number | None = None, table: _Data | None = None, factor: _Data | None = None, scenario: _Number | None = None, seed: _Number | None = None, terms: _Data | None = None, partner_sex: str | None = None, *, errors: Literal["raise", "nan"] = "raise") -> float:
    """The value of 1 a year to the surviving partner.

    All of the terms count, as in a portfolio: so do the loadings for orphans and costs.

    Parameters
    ----------
    x
        Exact age on 1 January. A fraction is interpolated between whole ages. Broadcasts.
    t
        Calendar year. Broadcasts.
    sex
        "M" or "F". Also male, female, man, woman, V, vrouw, mannen, vrouwen. Broadcasts.
    rate
        One rate (0.03), or a zero curve: rates for maturities 1, 2, ..., or maturity and rate.
        It is never a rate for each person.
    retirement_age
        The partner at this age is the one who counts from then on. Broadcasts.
    partner_age
        The partner's age. If omitted, the man is three years older, or as the terms say. In a
        cell 0 is the same as omitted, and does not mean that there is no partner. Broadcasts.
    table
        The name of an imported table, or a range with a parameter block or a grid of q. AG2014
        if omitted.
    factor
        Experience factor on q: one number, or a range of age, male, female. 1 if omitted, and
        in a cell also if 0.
    scenario
        The scenario's number, from 1. The best estimate if omitted.
    seed
        A whole number that picks another set of scenarios. 0 if omitted.
    terms
        The fund's terms: a range of name and value, such as indexation, costs and frequency.
    partner_sex
        The partner's sex. The other if omitted. Broadcasts.
    errors
        "raise" (if omitted) names the first bad element. "nan" gives NaN in its place.

    Returns
    -------
    float, an array of floats for arrays, or a Series with the index of a Series
    """
@overload
def ag_partner_pension(x: _Number | _Array, t: _Number | _Array, sex: str | _Array, rate: _Data, retirement_age: _Number | _Array, partner_age: _Number | _Array | None = None, table: _Data | None = None, factor: _Data | None = None, scenario: _Number | None = None, seed: _Number | None = None, terms: _Data | None = None, partner_sex: str | _Array | None = None, *, errors: Literal["raise", "nan"] = "raise") -> NDArray[np.float64]: ...
@overload
def ag_partner_pension(x: _Number | _Column, t: _Number | _Column, sex: str | _Column, rate: _Data, retirement_age: _Number | _Column, partner_age: _Number | _Column | None = None, table: _Data | None = None, factor: _Data | None = None, scenario: _Number | None = None, seed: _Number | None = None, terms: _Data | None = None, partner_sex: str | _Column | None = None, *, errors: Literal["raise", "nan"] = "raise") -> Series[float]: ...

@overload
def ag_conversion(kind: str, x: _Number, t: _Number, rate: _Data, retirement_age: _Number, male_share: _Number | str | None = None, partner_ratio: _Number | None = None, table: _Data | None = None, factor: _Data | None = None, terms: _Data | None = None, *, errors: Literal["raise", "nan"] = "raise") -> float:
    """A sex-neutral conversion factor: the sexes' present values are mixed, and then divided.

    "commute" is the capital for 1 a year of old-age pension. "exchange" is the old-age pension for
    1 of partner pension. "retire" is the pension from now for 1 from the retirement age. "capital"
    is the old-age pension that 1 buys.

    Parameters
    ----------
    kind
        "commute" a pension, "exchange" partner pension for old-age pension, "retire" now, or
        buy a pension with "capital".
    x
        Exact age on 1 January. A fraction is interpolated between whole ages. Broadcasts.
    t
        Calendar year. Broadcasts.
    rate
        One rate (0.03), or a zero curve: rates for maturities 1, 2, ..., or maturity and rate.
        It is never a rate for each person.
    retirement_age
        The age at which the old-age pension begins. Broadcasts.
    male_share
        The weight of men, or "M" or "F" for one sex alone. 0.5 if omitted, and in a cell also
        if 0: write "F" for women alone. Broadcasts.
    partner_ratio
        For "capital": the partner pension bought with 1 of old-age pension. None if omitted.
        Broadcasts.
    table
        The name of an imported table, or a range with a parameter block or a grid of q. AG2014
        if omitted.
    factor
        Experience factor on q: one number, or a range of age, male, female. 1 if omitted, and
        in a cell also if 0.
    terms
        The fund's terms: a range of name and value, such as indexation, costs and frequency.
    errors
        "raise" (if omitted) names the first bad element. "nan" gives NaN in its place.

    Returns
    -------
    float, an array of floats for arrays, or a Series with the index of a Series
    """
@overload
def ag_conversion(kind: str, x: _Number | _Array, t: _Number | _Array, rate: _Data, retirement_age: _Number | _Array, male_share: _Number | str | _Array | None = None, partner_ratio: _Number | _Array | None = None, table: _Data | None = None, factor: _Data | None = None, terms: _Data | None = None, *, errors: Literal["raise", "nan"] = "raise") -> NDArray[np.float64]: ...
@overload
def ag_conversion(kind: str, x: _Number | _Column, t: _Number | _Column, rate: _Data, retirement_age: _Number | _Column, male_share: _Number | str | _Column | None = None, partner_ratio: _Number | _Column | None = None, table: _Data | None = None, factor: _Data | None = None, terms: _Data | None = None, *, errors: Literal["raise", "nan"] = "raise") -> Series[float]: ...

@overload
def ag_insurance(x: _Number, t: _Number, sex: str, rate: _Data, years: _Number | None = None, kind: str | None = None, table: _Data | None = None, factor: _Data | None = None, *, errors: Literal["raise", "nan"] = "raise") -> float:
    """The value of 1 at the end of the year of death, or of 1 on surviving the term.

    Parameters
    ----------
    x
        Exact age on 1 January. A fraction is interpolated between whole ages. Broadcasts.
    t
        Calendar year. Broadcasts.
    sex
        "M" or "F". Also male, female, man, woman, V, vrouw, mannen, vrouwen. Broadcasts.
    rate
        One rate (0.03), or a zero curve: rates for maturities 1, 2, ..., or maturity and rate.
        It is never a rate for each person.
    years
        The term. For life if omitted, and in a cell also if 0: for cover that may have run out,
        use the kind "term". Broadcasts.
    kind
        "death" (if omitted) within the term, "survival" to its end, or "endowment": either.
        "term" is death within exactly that many years, so that 0 years is worth 0.
    table
        The name of an imported table, or a range with a parameter block or a grid of q. AG2014
        if omitted.
    factor
        Experience factor on q: one number, or a range of age, male, female. 1 if omitted, and
        in a cell also if 0.
    errors
        "raise" (if omitted) names the first bad element. "nan" gives NaN in its place.

    Returns
    -------
    float, an array of floats for arrays, or a Series with the index of a Series
    """
@overload
def ag_insurance(x: _Number | _Array, t: _Number | _Array, sex: str | _Array, rate: _Data, years: _Number | _Array | None = None, kind: str | None = None, table: _Data | None = None, factor: _Data | None = None, *, errors: Literal["raise", "nan"] = "raise") -> NDArray[np.float64]: ...
@overload
def ag_insurance(x: _Number | _Column, t: _Number | _Column, sex: str | _Column, rate: _Data, years: _Number | _Column | None = None, kind: str | None = None, table: _Data | None = None, factor: _Data | None = None, *, errors: Literal["raise", "nan"] = "raise") -> Series[float]: ...

@overload
def ag_joint_annuity(x: _Number, y: _Number, t: _Number, sex: str, partner_sex: str, rate: _Data, status: str | None = None, timing: str | None = None, table: _Data | None = None, factor: _Data | None = None, *, errors: Literal["raise", "nan"] = "raise") -> float:
    """The value of 1 a year on two independent lives.

    Parameters
    ----------
    x
        Exact age on 1 January. A fraction is interpolated between whole ages. Broadcasts.
    y
        The other's exact age on 1 January. Broadcasts.
    t
        Calendar year. Broadcasts.
    sex
        "M" or "F". Also male, female, man, woman, V, vrouw, mannen, vrouwen. Broadcasts.
    partner_sex
        The other's sex. Broadcasts.
    rate
        One rate (0.03), or a zero curve: rates for maturities 1, 2, ..., or maturity and rate.
        It is never a rate for each person.
    status
        "joint" (if omitted): while both live. "last": while either does.
    timing
        "mid" (if omitted), the mean of "advance" and "arrears"; or "monthly", in advance.
    table
        The name of an imported table, or a range with a parameter block or a grid of q. AG2014
        if omitted.
    factor
        Experience factor on q: one number, or a range of age, male, female. 1 if omitted, and
        in a cell also if 0.
    errors
        "raise" (if omitted) names the first bad element. "nan" gives NaN in its place.

    Returns
    -------
    float, an array of floats for arrays, or a Series with the index of a Series
    """
@overload
def ag_joint_annuity(x: _Number | _Array, y: _Number | _Array, t: _Number | _Array, sex: str | _Array, partner_sex: str | _Array, rate: _Data, status: str | None = None, timing: str | None = None, table: _Data | None = None, factor: _Data | None = None, *, errors: Literal["raise", "nan"] = "raise") -> NDArray[np.float64]: ...
@overload
def ag_joint_annuity(x: _Number | _Column, y: _Number | _Column, t: _Number | _Column, sex: str | _Column, partner_sex: str | _Column, rate: _Data, status: str | None = None, timing: str | None = None, table: _Data | None = None, factor: _Data | None = None, *, errors: Literal["raise", "nan"] = "raise") -> Series[float]: ...

def ag_commutation(x: _Number, t: _Number, sex: str, rate: _Data, table: _Data | None = None, factor: _Data | None = None) -> DataFrame:
    """The columns l, D, N, C and M of the cohort aged x in year t, a row for each age from x.

    l starts at 100,000, and D is discounted from age 0. The rows run until the cohort has died out.

    Parameters
    ----------
    x
        Age in whole years on 1 January. Ages above 120 take the q of 120.
    t
        Calendar year.
    sex
        "M" or "F". Also male, female, man, woman, V, vrouw, mannen, vrouwen.
    rate
        One rate (0.03), or a zero curve: rates for maturities 1, 2, ..., or maturity and rate.
        It is never a rate for each person.
    table
        The name of an imported table, or a range with a parameter block or a grid of q. AG2014
        if omitted.
    factor
        Experience factor on q: one number, or a range of age, male, female. 1 if omitted, and
        in a cell also if 0.

    Returns
    -------
    DataFrame
    """

@overload
def ag_value(portfolio: _Data, t: _Date, rate: _Data, table: _Data | None = None, factor: _Data | None = None, scenario: _Number | None = None, seed: _Number | None = None, terms: _Data | None = None, *, errors: Literal["raise", "nan"] = "raise") -> float:
    """The provision for a portfolio on a date, or on 1 January of year t.

    A bad row fails the whole valuation, and is named.

    Parameters
    ----------
    portfolio
        A range with a header row: sex, age or birth_date, pension, retirement_age, and
        optionally id, status, partner_pension and more. AG_CHECK lists what is not used.
    t
        The valuation date, or a year for its 1 January. Broadcasts.
    rate
        One rate (0.03), or a zero curve: rates for maturities 1, 2, ..., or maturity and rate.
        It is never a rate for each person.
    table
        The name of an imported table, or a range with a parameter block or a grid of q. AG2014
        if omitted.
    factor
        Experience factor on q: one number, or a range of age, male, female. 1 if omitted, and
        in a cell also if 0.
    scenario
        The scenario's number, from 1. The best estimate if omitted.
    seed
        A whole number that picks another set of scenarios. 0 if omitted.
    terms
        The fund's terms: a range of name and value, such as indexation, costs and frequency.
    errors
        "raise" (if omitted) names the first bad element. "nan" gives NaN in its place.

    Returns
    -------
    float, an array of floats for arrays, or a Series with the index of a Series
    """
@overload
def ag_value(portfolio: _Data, t: _Date | _Array, rate: _Data, table: _Data | None = None, factor: _Data | None = None, scenario: _Number | None = None, seed: _Number | None = None, terms: _Data | None = None, *, errors: Literal["raise", "nan"] = "raise") -> NDArray[np.float64]: ...
@overload
def ag_value(portfolio: _Data, t: _Date | _Column, rate: _Data, table: _Data | None = None, factor: _Data | None = None, scenario: _Number | None = None, seed: _Number | None = None, terms: _Data | None = None, *, errors: Literal["raise", "nan"] = "raise") -> Series[float]: ...

def ag_members(portfolio: _Data, t: _Date, rate: _Data, by: str | None = None, table: _Data | None = None, factor: _Data | None = None, terms: _Data | None = None) -> DataFrame:
    """Each member's provision: old-age, latent partner, partner in payment, orphan, costs, total.

    The rows are in the portfolio's order, without its blank rows and totals. `labels` puts each
    member's id first, or the row's number if there are no ids. With `by`, there is a row for each
    value of that column, which stands first. The loading for orphans is in the column orphan.

    Parameters
    ----------
    portfolio
        A range with a header row: sex, age or birth_date, pension, retirement_age, and
        optionally id, status, partner_pension and more. AG_CHECK lists what is not used.
    t
        The valuation date, or a year for its 1 January.
    rate
        One rate (0.03), or a zero curve: rates for maturities 1, 2, ..., or maturity and rate.
        It is never a rate for each person.
    by
        A header of the portfolio, to add up by its values. A row a member if omitted.
    table
        The name of an imported table, or a range with a parameter block or a grid of q. AG2014
        if omitted.
    factor
        Experience factor on q: one number, or a range of age, male, female. 1 if omitted, and
        in a cell also if 0.
    terms
        The fund's terms: a range of name and value, such as indexation, costs and frequency.

    Returns
    -------
    DataFrame
    """

def ag_check(portfolio: _Data, t: _Date, terms: _Data | None = None, errors: bool | None = None) -> DataFrame:
    """What to look at in a portfolio: rows of level, place and message, or OK if there is nothing.

    Errors come first, then warnings. Notes list the columns and rows that are not used. Without
    `errors`, a portfolio that cannot be valued gives the error that AG_VALUE gives.

    Parameters
    ----------
    portfolio
        A range with a header row: sex, age or birth_date, pension, retirement_age, and
        optionally id, status, partner_pension and more. AG_CHECK lists what is not used.
    t
        The valuation date, or a year for its 1 January.
    terms
        The fund's terms: a range of name and value, such as indexation, costs and frequency.
    errors
        TRUE lists the bad rows and terms, where FALSE fails on them.

    Returns
    -------
    DataFrame
    """

def ag_totals(portfolio: _Data, t: _Date, terms: _Data | None = None) -> DataFrame:
    """Control totals by status, to hold against the administration's own.

    The rows are active, deferred, retired, survivor, orphan, deceased, left and total. The columns
    are rows, lives, mean age, and the yearly pension, partner_pension, partner_in_payment and
    orphan_pension as the portfolio states them. A row with no status counts as it is valued, and a
    status that nobody has is all 0.

    Parameters
    ----------
    portfolio
        A range with a header row: sex, age or birth_date, pension, retirement_age, and
        optionally id, status, partner_pension and more. AG_CHECK lists what is not used.
    t
        The valuation date, or a year for its 1 January.
    terms
        The fund's terms: a range of name and value, such as indexation, costs and frequency.

    Returns
    -------
    DataFrame
    """

def ag_by_status(portfolio: _Data, t: _Date, rate: _Data, table: _Data | None = None, factor: _Data | None = None, terms: _Data | None = None) -> DataFrame:
    """The provision for each row of AG_TOTALS: by status, and then in total.

    Parameters
    ----------
    portfolio
        A range with a header row: sex, age or birth_date, pension, retirement_age, and
        optionally id, status, partner_pension and more. AG_CHECK lists what is not used.
    t
        The valuation date, or a year for its 1 January.
    rate
        One rate (0.03), or a zero curve: rates for maturities 1, 2, ..., or maturity and rate.
        It is never a rate for each person.
    table
        The name of an imported table, or a range with a parameter block or a grid of q. AG2014
        if omitted.
    factor
        Experience factor on q: one number, or a range of age, male, female. 1 if omitted, and
        in a cell also if 0.
    terms
        The fund's terms: a range of name and value, such as indexation, costs and frequency.

    Returns
    -------
    DataFrame
    """

def ag_reading(portfolio: _Data, terms: _Data | None = None) -> Series[Any]:
    """Whether a portfolio's reading is Confirmed or a Draft, and beside that, why.

    It is confirmed if every column has a field's own name or is listed under ignore in the terms,
    and nothing else is left over. The rows that VITAL_READ gives are like that.

    Parameters
    ----------
    portfolio
        A range with a header row: sex, age or birth_date, pension, retirement_age, and
        optionally id, status, partner_pension and more. AG_CHECK lists what is not used.
    terms
        The fund's terms: a range of name and value, such as indexation, costs and frequency.

    Returns
    -------
    Series
    """

def ag_terms(terms: _Data) -> str:
    """The terms as they are read, on one line: indexation, costs, and all that are not default.

    Parameters
    ----------
    terms
        The fund's terms: a range of name and value, such as indexation, costs and frequency.

    Returns
    -------
    str
    """

def ag_cashflows(portfolio: _Data, t: _Date, table: _Data | None = None, factor: _Data | None = None, *, terms: _Data | None = None) -> DataFrame:
    """Expected old-age and partner payments, a row for the valuation date and each anniversary.

    There are 160 rows, or more if lives last longer. Discounted, they sum to AG_VALUE: the second
    column holds orphans' pensions too, and both hold their indexation and costs.

    Parameters
    ----------
    portfolio
        A range with a header row: sex, age or birth_date, pension, retirement_age, and
        optionally id, status, partner_pension and more. AG_CHECK lists what is not used.
    t
        The valuation date, or a year for its 1 January.
    table
        The name of an imported table, or a range with a parameter block or a grid of q. AG2014
        if omitted.
    factor
        Experience factor on q: one number, or a range of age, male, female. 1 if omitted, and
        in a cell also if 0.
    terms
        The fund's terms: a range of name and value, such as indexation, costs and frequency.

    Returns
    -------
    DataFrame
    """

@overload
def ag_sensitivity(portfolio: _Data, t: _Date, rate: _Data, table: _Data | None = None, factor: _Data | None = None, terms: _Data | None = None, item: None = None) -> Series[Any]:
    """How the provision moves when all zero rates move together.

    `duration` is the modified one. `basis_point` is the rise in the provision when the rates fall
    by 0.01%.

    Parameters
    ----------
    portfolio
        A range with a header row: sex, age or birth_date, pension, retirement_age, and
        optionally id, status, partner_pension and more. AG_CHECK lists what is not used.
    t
        The valuation date, or a year for its 1 January.
    rate
        One rate (0.03), or a zero curve: rates for maturities 1, 2, ..., or maturity and rate.
        It is never a rate for each person.
    table
        The name of an imported table, or a range with a parameter block or a grid of q. AG2014
        if omitted.
    factor
        Experience factor on q: one number, or a range of age, male, female. 1 if omitted, and
        in a cell also if 0.
    terms
        The fund's terms: a range of name and value, such as indexation, costs and frequency.
    item
        One result by name: duration, convexity, basis_point. All of them if omitted.

    Returns
    -------
    Series, or float for one item
    """
@overload
def ag_sensitivity(portfolio: _Data, t: _Date, rate: _Data, table: _Data | None = None, factor: _Data | None = None, terms: _Data | None = None, item: str = ...) -> float: ...

@overload
def ag_movement(opening: _Data, closing: _Data, t: _Date, rate: _Data, closing_rate: _Data, table: _Data | None = None, closing_table: _Data | None = None, factor: _Data | None = None, closing_factor: _Data | None = None, terms: _Data | None = None, closing_terms: _Data | None = None, item: None = None) -> Series[Any]:
    """How the provision went from the opening portfolio to the closing one, a year later.

    The lines from `opening` to `rate` add up to `closing`. The item `mortality` is the sum of
    `survival`, `deaths` and `survivors`: below 0, it is a gain. `timing` is the part of that which
    comes from pensions that begin or end. Lives are matched by id.
    VITAL_ERRORS lists the pensioners who are simply absent, and the ids whose sex or birth has
    changed.

    Parameters
    ----------
    opening
        The portfolio at t, with a column id.
    closing
        The portfolio a year later, with the same ids.
    t
        The opening date, or a year for its 1 January.
    rate
        One rate (0.03), or a zero curve: rates for maturities 1, 2, ..., or maturity and rate.
        It is never a rate for each person.
    closing_rate
        The rate or zero curve a year later.
    table
        The name of an imported table, or a range with a parameter block or a grid of q. AG2014
        if omitted.
    closing_table
        The table a year later. The opening one if omitted.
    factor
        Experience factor on q: one number, or a range of age, male, female. 1 if omitted, and
        in a cell also if 0.
    closing_factor
        The factors a year later. The opening ones if omitted, so give 1 for none.
    terms
        The fund's terms: a range of name and value, such as indexation, costs and frequency.
    closing_terms
        The terms a year later. The opening ones if omitted.
    item
        One result by name: opening, interest, payments, survival, deaths, survivors, leavers,
        entrants, changes, terms, factor, table, rate, closing, mortality, timing. All of them
        if omitted.

    Returns
    -------
    Series, or float for one item
    """
@overload
def ag_movement(opening: _Data, closing: _Data, t: _Date, rate: _Data, closing_rate: _Data, table: _Data | None = None, closing_table: _Data | None = None, factor: _Data | None = None, closing_factor: _Data | None = None, terms: _Data | None = None, closing_terms: _Data | None = None, item: str = ...) -> float: ...

def ag_simulate(portfolio: _Data, t: _Date, rate: _Data, n: _Number | None = None, seed: _Number | None = None, table: _Data | None = None, factor: _Data | None = None, terms: _Data | None = None, horizon: str | None = None, sources: str | None = None, start: str | None = None) -> Series[Any]:
    """The provision in each of scenarios 1 to n.

    With `horizon`, `sources` and `start` omitted, row i equals AG_VALUE for scenario i.

    Parameters
    ----------
    portfolio
        A range with a header row: sex, age or birth_date, pension, retirement_age, and
        optionally id, status, partner_pension and more. AG_CHECK lists what is not used.
    t
        The valuation date, or a year for its 1 January.
    rate
        One rate (0.03), or a zero curve: rates for maturities 1, 2, ..., or maturity and rate.
        It is never a rate for each person.
    n
        The number of scenarios. 10,000 if omitted.
    seed
        A whole number that picks another set of scenarios. 0 if omitted.
    table
        The name of an imported table, or a range with a parameter block or a grid of q. AG2014
        if omitted.
    factor
        Experience factor on q: one number, or a range of age, male, female. 1 if omitted, and
        in a cell also if 0.
    terms
        The fund's terms: a range of name and value, such as indexation, costs and frequency.
    horizon
        "runoff" (if omitted): until the last life has ended. "one_year": the change in the best
        estimate over one year.
    sources
        "trend" (if omitted): the table varies. "members": who dies when. Or "both".
    start
        In a run-off, the trend varies from the first year of the "table" (if omitted), or from
        that of the "valuation".

    Returns
    -------
    Series
    """

@overload
def ag_risk(portfolio: _Data, t: _Date, rate: _Data, n: _Number | None = None, seed: _Number | None = None, table: _Data | None = None, factor: _Data | None = None, item: None = None, terms: _Data | None = None, horizon: str | None = None, sources: str | None = None, start: str | None = None, sampling: str | None = None) -> Series[Any]:
    """The best estimate, the provision's distribution over n scenarios, and the longevity shock.

    `standard_error` is that of the mean. `margin` is q99.5 / best_estimate - 1, and `margin_error`
    its standard error. `longevity_shock` is the rise in the provision when q falls by 20% for
    good, over the members whose provision rises. It, `best_estimate` and the risk of "members"
    alone need no projection model, so they serve a grid too.

    Parameters
    ----------
    portfolio
        A range with a header row: sex, age or birth_date, pension, retirement_age, and
        optionally id, status, partner_pension and more. AG_CHECK lists what is not used.
    t
        The valuation date, or a year for its 1 January.
    rate
        One rate (0.03), or a zero curve: rates for maturities 1, 2, ..., or maturity and rate.
        It is never a rate for each person.
    n
        The number of scenarios. 10,000 if omitted.
    seed
        A whole number that picks another set of scenarios. 0 if omitted.
    table
        The name of an imported table, or a range with a parameter block or a grid of q. AG2014
        if omitted.
    factor
        Experience factor on q: one number, or a range of age, male, female. 1 if omitted, and
        in a cell also if 0.
    item
        One result by name: best_estimate, mean, median, stdev, standard_error, q0.5, q2.5, q75,
        q95, q97.5, q99.5, longevity_shock, margin, margin_error. If omitted, all but q75, q95
        and the last two.
    terms
        The fund's terms: a range of name and value, such as indexation, costs and frequency.
    horizon
        "runoff" (if omitted): until the last life has ended. "one_year": the change in the best
        estimate over one year.
    sources
        "trend" (if omitted): the table varies. "members": who dies when. Or "both".
    start
        In a run-off, the trend varies from the first year of the "table" (if omitted), or from
        that of the "valuation".
    sampling
        "plain" (if omitted): scenarios 1 to n. "guided": weighted scenarios, of which far fewer
        are needed. With sources "members" there is no trend to guide, and both are plain.

    Returns
    -------
    Series, or float for one item
    """
@overload
def ag_risk(portfolio: _Data, t: _Date, rate: _Data, n: _Number | None = None, seed: _Number | None = None, table: _Data | None = None, factor: _Data | None = None, item: str = ..., terms: _Data | None = None, horizon: str | None = None, sources: str | None = None, start: str | None = None, sampling: str | None = None) -> float: ...

def ag_histogram(portfolio: _Data, t: _Date, rate: _Data, limits: _Data, n: _Number | None = None, seed: _Number | None = None, table: _Data | None = None, factor: _Data | None = None, terms: _Data | None = None, horizon: str | None = None, sources: str | None = None, start: str | None = None, sampling: str | None = None) -> Series[Any]:
    """How many of AG_RISK's n scenarios lie up to each limit, and how many above the last.

    With plain sampling this is FREQUENCY of AG_SIMULATE. A guided scenario counts for its weight
    times n, so the counts have fractions, and still add up to n.

    Parameters
    ----------
    portfolio
        A range with a header row: sex, age or birth_date, pension, retirement_age, and
        optionally id, status, partner_pension and more. AG_CHECK lists what is not used.
    t
        The valuation date, or a year for its 1 January.
    rate
        One rate (0.03), or a zero curve: rates for maturities 1, 2, ..., or maturity and rate.
        It is never a rate for each person.
    limits
        Provisions in rising order.
    n
        The number of scenarios. 10,000 if omitted.
    seed
        A whole number that picks another set of scenarios. 0 if omitted.
    table
        The name of an imported table, or a range with a parameter block or a grid of q. AG2014
        if omitted.
    factor
        Experience factor on q: one number, or a range of age, male, female. 1 if omitted, and
        in a cell also if 0.
    terms
        The fund's terms: a range of name and value, such as indexation, costs and frequency.
    horizon
        "runoff" (if omitted): until the last life has ended. "one_year": the change in the best
        estimate over one year.
    sources
        "trend" (if omitted): the table varies. "members": who dies when. Or "both".
    start
        In a run-off, the trend varies from the first year of the "table" (if omitted), or from
        that of the "valuation".
    sampling
        "plain" (if omitted): scenarios 1 to n. "guided": weighted scenarios, of which far fewer
        are needed. With sources "members" there is no trend to guide, and both are plain.

    Returns
    -------
    Series
    """

def ag_observed(records: _Data, first_date: _Date, last_date: _Date) -> DataFrame:
    """Deaths and exposures from a fund's records: year, age, sex, deaths and exposure.

    Both dates count, and so do the days of entry, exit and death. If the records have pensions,
    three more columns follow: deaths and exposure by amount, and exposure by the squared amount.

    Parameters
    ----------
    records
        A range with a header row: sex, birth_date and death_date, and optionally entry_date,
        exit_date, pension, status and id.
    first_date
        The study's first day, or its first year.
    last_date
        The study's last day, or its last year.

    Returns
    -------
    DataFrame
    """

def ag_experience(observed: _Data, table: _Data | None = None, factor: _Data | None = None, bands: _Data | None = None, *, weight: str | None = None) -> DataFrame:
    """Actual against expected deaths: actual, expected, ratio, low, high and credibility.

    There is a row for each sex and band, men first. Low and high are the ratio's exact 95%
    interval. A band with no exposure is #N/A. `labels` adds the sex and the band's first age.
    By amounts, actual and expected are pensions, and the interval and the credibility are those of
    the effective number of deaths.

    Parameters
    ----------
    observed
        A range of year, age, sex, deaths and central exposure, at any ages, or what AG_OBSERVED
        gives.
    table
        The name of an imported table, or a range with a parameter block or a grid of q. AG2014
        if omitted.
    factor
        Experience factor on q: one number, or a range of age, male, female. 1 if omitted, and
        in a cell also if 0.
    bands
        The first age of each band. Younger ages are left out. One band of all ages if omitted.
    weight
        lives, or amounts to count each life by its pension. lives if omitted.

    Returns
    -------
    DataFrame
    """

def ag_experience_factors(observed: _Data, table: _Data | None = None, bands: _Data | None = None, prior: _Number | None = None, method: str | None = None, weight: str | None = None) -> DataFrame:
    """Experience factors on q, weighted by credibility: age, male, female, as `factor` takes them.

    A factor on mu is turned into one on q in the last year observed. A sex or a band that has no
    exposure takes the prior. Of `bands`, smooth uses only the first age, and beyond the ages
    observed its end factors hold.

    Parameters
    ----------
    observed
        A range of year, age, sex, deaths and central exposure, at any ages, or what AG_OBSERVED
        gives.
    table
        The name of an imported table, or a range with a parameter block or a grid of q. AG2014
        if omitted.
    bands
        The first age of each band. Younger ages are left out. One band of all ages if omitted.
    prior
        The factor on mu to lean on where deaths are few. 1 if omitted, and in a cell also if 0.
    method
        bands, or smooth for a curve over single ages. bands if omitted.
    weight
        lives, or amounts to count each life by its pension. lives if omitted.

    Returns
    -------
    DataFrame
    """

def ag_experience_curve(observed: _Data, sex: str, table: _Data | None = None, first_age: _Number | None = None, prior: _Number | None = None, weight: str | None = None) -> DataFrame:
    """What lies behind smooth factors, for the ages 0 to 120: ratio, factor, low and high.

    All are on mu. The ratio is actual over expected, and #N/A at an age with no exposure. Low and
    high are the 95% interval of the smooth ratio. The factor lies between that ratio and the prior,
    by the credibility of the sex as a whole. With deaths at fewer than two ages, the ratio is
    taken as flat, and has no interval.

    Parameters
    ----------
    observed
        A range of year, age, sex, deaths and central exposure, at any ages, or what AG_OBSERVED
        gives.
    sex
        "M" or "F". Also male, female, man, woman, V, vrouw, mannen, vrouwen.
    table
        The name of an imported table, or a range with a parameter block or a grid of q. AG2014
        if omitted.
    first_age
        Younger ages are left out.
    prior
        The factor on mu to lean on where deaths are few. 1 if omitted, and in a cell also if 0.
    weight
        lives, or amounts to count each life by its pension. lives if omitted.

    Returns
    -------
    DataFrame
    """

def ag_parameters(table: _Data | None = None, history: bool | None = None) -> DataFrame:
    """A table's parameters as a labelled block, which any table argument takes back.

    The columns are parameter, at, male and female. A grid, which has no parameters, gives its q.
    One that borrows its scenarios gives the block of its donor, and its own q below that.

    Parameters
    ----------
    table
        The name of an imported table, or a range with a parameter block or a grid of q. AG2014
        if omitted.
    history
        TRUE adds K and kappa of earlier years, which the one-year horizon needs.

    Returns
    -------
    DataFrame
    """

def ag_calibrate(group: _Data, country: _Data, first_year: _Number | None = None, group_last_year: _Number | None = None, last_year: _Number | None = None, method: str | None = None, country_first_year: _Number | None = None, max_a: _Number | None = None) -> DataFrame:
    """Fits the society's model to deaths and exposures at ages 0 to 90, as a parameter block.

    The block also holds the deviances, K and kappa for every year, and a `status` row that warns
    when the estimate of a is 1 or more.

    Parameters
    ----------
    group
        The group of countries, added up: a range of year, age, sex, deaths, exposure.
    country
        The country: a range of year, age, sex, deaths, exposure.
    first_year
        The first year to use. If omitted, the first that both have.
    group_last_year
        The group's last year; K is extrapolated after it. If omitted, its last.
    last_year
        The country's last year, where the table starts. If omitted, its last.
    method
        "AG2014" (if omitted) fits the sexes apart; "AG2016" together; "AG2020" adds the
        constant c; "AG2022" also closes the parameters to age 120.
    country_first_year
        The country's first year, if later than the group's. first_year is then the group's
        alone.
    max_a
        An upper bound on a, such as 0.99. No bound if omitted.

    Returns
    -------
    DataFrame
    """

def ag_exposures(population: _Data, deaths: _Data) -> DataFrame:
    """Deaths and exposures for AG_CALIBRATE, from population counts.

    Age x in year t needs the population of year t + 1 and the deaths at age x + 1.

    Parameters
    ----------
    population
        A range of year, age, sex, population, counted on 1 January.
    deaths
        A range of year, age, sex, deaths, by the age on 31 December.

    Returns
    -------
    DataFrame
    """

def coale_schedule(a0: _Number, k: _Number, m: _Number, tfr: _Number | None = None, width: _Number | str | None = None) -> Series[Any]:
    """A model fertility schedule: 38 rates for ages 12 to 49, or 8 mean rates for 10-14 to 45-49.

    Parameters
    ----------
    a0
        The age at which marriages begin, from 8 to 35.
    k
        The years that one year of the standard takes, from 0.05 to 10.
    m
        The degree of birth control, from -2 to 10. 0 is natural fertility.
    tfr
        Total fertility, to which the rates sum. 1 if omitted, and in a cell also if 0.
    width
        1 (if omitted) for single years, 5 for five-year means.

    Returns
    -------
    Series
    """

def coale_parities(a0: _Number, k: _Number, m: _Number, tfr: _Number | None = None) -> Series[Any]:
    """The mean parities at 15-19 to 45-49 under a model schedule: the mean of cumulative fertility
    over each group.

    Parameters
    ----------
    a0
        The age at which marriages begin, from 8 to 35.
    k
        The years that one year of the standard takes, from 0.05 to 10.
    m
        The degree of birth control, from -2 to 10. 0 is natural fertility.
    tfr
        Total fertility, to which the rates sum. 1 if omitted, and in a cell also if 0.

    Returns
    -------
    Series
    """

@overload
def coale_stats(a0: _Number, k: _Number, m: _Number, item: None = None) -> Series[Any]:
    """The statistics at the head of a printed schedule.

    `r1` is fertility at 15-19 over that at 20-24. `par1` and `par2` are ratios of the mean
    parities at 15-19, 20-24 and 25-29. A ratio with nothing to divide by is an error.

    Parameters
    ----------
    a0
        The age at which marriages begin, from 8 to 35.
    k
        The years that one year of the standard takes, from 0.05 to 10.
    m
        The degree of birth control, from -2 to 10. 0 is natural fertility.
    item
        One result by name: mean, stdev, r1, median, skew, par1, par2. All of them if omitted.

    Returns
    -------
    Series, or float for one item
    """
@overload
def coale_stats(a0: _Number, k: _Number, m: _Number, item: str = ...) -> float: ...

@overload
def coale_rate_stats(ages: _Data, rates: _Data, item: None = None, per: _Number | str | None = None) -> Series[Any]:
    """Total fertility, and the mean, deviation and R1 of observed rates, as COALE_MATCH takes
    them.

    Births fall at the middle of each group, and a twelfth of its squared width is taken from the
    variance.

    Parameters
    ----------
    ages
        Single years of age, or groups by label (15-19), first age (15) or midpoint (17.5).
    rates
        Births per woman per year, one for each of ages.
    item
        One result by name: tfr, mean, stdev, r1. All of them if omitted.
    per
        What the given rates or proportions are out of: 1 (if omitted), 100 or 1000. Results are
        always out of 1.

    Returns
    -------
    Series, or float for one item
    """
@overload
def coale_rate_stats(ages: _Data, rates: _Data, item: str = ..., per: _Number | str | None = None) -> float: ...

@overload
def coale_match(mean: _Number, stdev: _Number, r1: _Number, item: None = None, nearest: bool | None = None) -> Series[Any]:
    """The a0, k and m of the schedule with this mean, deviation and R1.

    Where two schedules match, it gives the one with the smaller k, as the paper's tables do.
    `error` is 0 for an exact match. It is the root of the sum of three squared gaps: in the mean,
    in twice the deviation, and in ten times the root of R1.

    Parameters
    ----------
    mean
        The mean age at childbearing.
    stdev
        Its standard deviation, after Sheppard's correction.
    r1
        Fertility at 15-19 over that at 20-24.
    item
        One result by name: a0, k, m, which all spill if it is omitted; or error.
    nearest
        TRUE gives the closest schedule where none is exact.

    Returns
    -------
    Series, or float for one item
    """
@overload
def coale_match(mean: _Number, stdev: _Number, r1: _Number, item: str = ..., nearest: bool | None = None) -> float: ...

@overload
def coale_fit(ages: _Data, rates: _Data, item: None = None, per: _Number | str | None = None) -> Series[Any]:
    """Fits a model schedule to single-year or grouped rates by least squares.

    The schedule keeps the observed total. `error` is the sum of the absolute differences, as a
    share of that total. Ages outside 12 to 49 are left out.

    Parameters
    ----------
    ages
        Single years of age, or groups by label (15-19), first age (15) or midpoint (17.5).
    rates
        Births per woman per year, one for each of ages.
    item
        One result by name: a0, k, m, tfr, error. All of them if omitted.
    per
        What the given rates or proportions are out of: 1 (if omitted), 100 or 1000. Results are
        always out of 1.

    Returns
    -------
    Series, or float for one item
    """
@overload
def coale_fit(ages: _Data, rates: _Data, item: str = ..., per: _Number | str | None = None) -> float: ...

@overload
def coale_fit_parities(parities: _Data, m: _Number | None = None, mean_age: _Number | None = None, item: None = None, nearest: bool | None = None) -> Series[Any]:
    """Estimates total fertility from the mean parities of young women, given m or the mean age.

    `error` is 0 for an exact match. It is the root of the sum of the squared gaps in the roots of
    P1/P2 and P2/P3, and in a tenth of the mean age if that is given.

    Parameters
    ----------
    parities
        Three to seven mean parities from 15-19, of which the first three are used.
    m
        The degree of birth control, from -2 to 10. 0 is natural fertility.
    mean_age
        The mean age at childbearing, from which m is then found.
    item
        One result by name: a0, k, m, tfr, which all spill if it is omitted; or error.
    nearest
        TRUE gives the closest schedule where none is exact.

    Returns
    -------
    Series, or float for one item
    """
@overload
def coale_fit_parities(parities: _Data, m: _Number | None = None, mean_age: _Number | None = None, item: str = ..., nearest: bool | None = None) -> float: ...

def coale_graduate(ages: _Data, rates: _Data, *, per: _Number | str | None = None) -> Series[Any]:
    """Smooth single-year rates that keep the total of every age group.

    They follow the fitted model schedule as far as that fits, and are never negative.

    Parameters
    ----------
    ages
        Single years of age, or groups by label (15-19), first age (15) or midpoint (17.5).
    rates
        Births per woman per year, one for each of ages.
    per
        What the given rates or proportions are out of: 1 (if omitted), 100 or 1000. Results are
        always out of 1.

    Returns
    -------
    Series
    """

@overload
def coale_marital(age: _Number | str, level: _Number, m: _Number, standard: _Number | str | None = None, *, errors: Literal["raise", "nan"] = "raise") -> float:
    """Marital fertility M n(a) exp(m v(a)) in the five-year group that holds this age.

    Two v(a) of the "1971" standard, at 25-29 and 40-44, are inferred from the 1974 paper.

    Parameters
    ----------
    age
        An age from 20 to 49, or a label such as 20-24. Broadcasts.
    level
        M, the level against natural fertility.
    m
        The degree of birth control, from -2 to 10. 0 is natural fertility.
    standard
        "revised" (if omitted), "1974" or "1971".
    errors
        "raise" (if omitted) names the first bad element. "nan" gives NaN in its place.

    Returns
    -------
    float, an array of floats for arrays, or a Series with the index of a Series
    """
@overload
def coale_marital(age: _Number | str | _Array, level: _Number, m: _Number, standard: _Number | str | None = None, *, errors: Literal["raise", "nan"] = "raise") -> NDArray[np.float64]: ...
@overload
def coale_marital(age: _Number | str | _Column, level: _Number, m: _Number, standard: _Number | str | None = None, *, errors: Literal["raise", "nan"] = "raise") -> Series[float]: ...

@overload
def coale_marital_fit(ages: _Data, rates: _Data, exposure: _Data | None = None, standard: _Number | str | None = None, item: None = None, per: _Number | str | None = None, last_age: _Number | None = None) -> Series[Any]:
    """Fits M and m to marital fertility: by least squares on logs or, given exposure, by
    likelihood.

    Parameters
    ----------
    ages
        Five-year groups. Those outside 20 to 49 are left out.
    rates
        Births per married woman per year.
    exposure
        Woman-years in each group, for a Poisson fit with standard errors.
    standard
        "revised" (if omitted), "1974" or "1971".
    item
        One result by name: level, m, level_se, m_se. All of them if omitted.
    per
        What the given rates or proportions are out of: 1 (if omitted), 100 or 1000. Results are
        always out of 1.
    last_age
        The last age to use, 49 if omitted. 44 leaves out 45-49, whose rate can decide m.

    Returns
    -------
    Series, or float for one item
    """
@overload
def coale_marital_fit(ages: _Data, rates: _Data, exposure: _Data | None = None, standard: _Number | str | None = None, item: str = ..., per: _Number | str | None = None, last_age: _Number | None = None) -> float: ...

def coale_compose(a0: _Number, k: _Number, c: _Number, level: _Number, m: _Number, dissolved: _Data | None = None, extramarital: _Data | None = None, standard: str | None = None, *, per: _Number | str | None = None) -> DataFrame:
    """Fertility from its parts, at ages 12 to 49: the proportion married, the marital rate, and
    the rate of all women.

    A group's value holds at each of its ages. Outside the given ages both ranges count as 0,
    except that the last proportion dissolved holds for the older ages.

    Parameters
    ----------
    a0
        The age at which marriages begin, from 8 to 35.
    k
        The years that one year of the standard takes, from 0.05 to 10.
    c
        The proportion who ever marry.
    level
        M, the level against natural fertility.
    m
        The degree of birth control, from -2 to 10. 0 is natural fertility.
    dissolved
        Ages, and the proportion of all women who are widowed or divorced. 0 if omitted.
    extramarital
        Ages, and births a year per woman who is not married. 0 if omitted.
    standard
        The curve of marriage: "mcneil" (if omitted), as in COALE_SCHEDULE, or "table".
    per
        What the given rates or proportions are out of: 1 (if omitted), 100 or 1000. Results are
        always out of 1.

    Returns
    -------
    DataFrame
    """

def coale_lotka(ages: _Data, net_maternity: _Data, roots: _Number | None = None, *, per: _Number | str | None = None) -> DataFrame:
    """Real and imaginary parts of Lotka's roots: the real root, then the least damped ones.

    Births fall at the middle of each age group. Of a conjugate pair, one is given.
    `net_maternity` is per year of age. Textbooks print L m for whole five-year groups, which is
    five times that; COALE_STABLE takes L and m as they are printed.

    Parameters
    ----------
    ages
        Single years of age, or groups by label (15-19), first age (15) or midpoint (17.5).
    net_maternity
        p(a) m(a): daughters a year, per girl born. Divide a five-year L m by 5, or use
        COALE_STABLE.
    roots
        How many roots, the real one included. 3 if omitted.
    per
        What the given rates or proportions are out of: 1 (if omitted), 100 or 1000. Results are
        always out of 1.

    Returns
    -------
    DataFrame
    """

@overload
def coale_stable(ages: _Data, person_years: _Data, daughters: _Data, open_years: _Number | None = None, item: Literal["shares"] | None = None, *, per: _Number | str | None = None) -> Series[Any]:
    """The stable population of a life table and a fertility schedule: its net reproduction,
    growth, mean age at childbearing, generation, and birth and death rates.

    The birth rate, the death rate and the shares need every age from 0, and are #N/A otherwise.
    `shares` is the age distribution.
    Ages may run 0, 1-4, 5-9 and so on. `daughters` may be blank outside the ages of childbearing.

    Parameters
    ----------
    ages
        Single years of age, or groups by label (15-19), first age (15) or midpoint (17.5).
    person_years
        L: the years lived in each age group per girl born, at most its width.
    daughters
        Daughters born per woman per year, one for each of ages.
    open_years
        How far the women of an open last group, such as 85+, are past its first age on average.
        If omitted, that group counts as a closed one, and in a cell also if 0.
    item
        One result by name: nrr, r, mean_age, generation, birth_rate, death_rate, which all
        spill if it is omitted; or shares.
    per
        What the given rates or proportions are out of: 1 (if omitted), 100 or 1000. Results are
        always out of 1.

    Returns
    -------
    Series, or float for one item
    """
@overload
def coale_stable(ages: _Data, person_years: _Data, daughters: _Data, open_years: _Number | None = None, item: str = ..., *, per: _Number | str | None = None) -> float: ...

@overload
def coale_ever_married(age: _Number, a0: _Number, k: _Number, c: _Number | None = None, standard: str | None = None, *, errors: Literal["raise", "nan"] = "raise") -> float:
    """G(a): the proportion ever married at an exact age.

    Parameters
    ----------
    age
        Exact age. Broadcasts.
    a0
        The age at which marriages begin, from 8 to 35.
    k
        The years that one year of the standard takes, from 0.05 to 10.
    c
        The proportion who ever marry. 1 if omitted, and in a cell also if 0.
    standard
        "table" (if omitted) is the 1971 table; "mcneil" is the closed form.
    errors
        "raise" (if omitted) names the first bad element. "nan" gives NaN in its place.

    Returns
    -------
    float, an array of floats for arrays, or a Series with the index of a Series
    """
@overload
def coale_ever_married(age: _Number | _Array, a0: _Number, k: _Number, c: _Number | None = None, standard: str | None = None, *, errors: Literal["raise", "nan"] = "raise") -> NDArray[np.float64]: ...
@overload
def coale_ever_married(age: _Number | _Column, a0: _Number, k: _Number, c: _Number | None = None, standard: str | None = None, *, errors: Literal["raise", "nan"] = "raise") -> Series[float]: ...

@overload
def coale_first_marriage(age: _Number, a0: _Number, k: _Number, c: _Number | None = None, standard: str | None = None, *, errors: Literal["raise", "nan"] = "raise") -> float:
    """g(a): first marriages a year, per woman, at an exact age.

    Parameters
    ----------
    age
        Exact age. Broadcasts.
    a0
        The age at which marriages begin, from 8 to 35.
    k
        The years that one year of the standard takes, from 0.05 to 10.
    c
        The proportion who ever marry. 1 if omitted, and in a cell also if 0.
    standard
        "table" (if omitted) is the 1971 table; "mcneil" is the closed form.
    errors
        "raise" (if omitted) names the first bad element. "nan" gives NaN in its place.

    Returns
    -------
    float, an array of floats for arrays, or a Series with the index of a Series
    """
@overload
def coale_first_marriage(age: _Number | _Array, a0: _Number, k: _Number, c: _Number | None = None, standard: str | None = None, *, errors: Literal["raise", "nan"] = "raise") -> NDArray[np.float64]: ...
@overload
def coale_first_marriage(age: _Number | _Column, a0: _Number, k: _Number, c: _Number | None = None, standard: str | None = None, *, errors: Literal["raise", "nan"] = "raise") -> Series[float]: ...

@overload
def coale_years_married(age: _Number, a0: _Number, k: _Number, c: _Number | None = None, standard: str | None = None, *, errors: Literal["raise", "nan"] = "raise") -> float:
    """Z(a): the years lived ever married, per woman, up to an exact age.

    Parameters
    ----------
    age
        Exact age. Broadcasts.
    a0
        The age at which marriages begin, from 8 to 35.
    k
        The years that one year of the standard takes, from 0.05 to 10.
    c
        The proportion who ever marry. 1 if omitted, and in a cell also if 0.
    standard
        "table" (if omitted) is the 1971 table; "mcneil" is the closed form.
    errors
        "raise" (if omitted) names the first bad element. "nan" gives NaN in its place.

    Returns
    -------
    float, an array of floats for arrays, or a Series with the index of a Series
    """
@overload
def coale_years_married(age: _Number | _Array, a0: _Number, k: _Number, c: _Number | None = None, standard: str | None = None, *, errors: Literal["raise", "nan"] = "raise") -> NDArray[np.float64]: ...
@overload
def coale_years_married(age: _Number | _Column, a0: _Number, k: _Number, c: _Number | None = None, standard: str | None = None, *, errors: Literal["raise", "nan"] = "raise") -> Series[float]: ...

@overload
def coale_marriage_risk(age: _Number, a0: _Number, k: _Number, *, errors: Literal["raise", "nan"] = "raise") -> float:
    """The risk of first marriage among the single women who will marry. It is 0 before a0.

    Parameters
    ----------
    age
        Exact age. Broadcasts.
    a0
        The age at which marriages begin, from 8 to 35.
    k
        The years that one year of the standard takes, from 0.05 to 10.
    errors
        "raise" (if omitted) names the first bad element. "nan" gives NaN in its place.

    Returns
    -------
    float, an array of floats for arrays, or a Series with the index of a Series
    """
@overload
def coale_marriage_risk(age: _Number | _Array, a0: _Number, k: _Number, *, errors: Literal["raise", "nan"] = "raise") -> NDArray[np.float64]: ...
@overload
def coale_marriage_risk(age: _Number | _Column, a0: _Number, k: _Number, *, errors: Literal["raise", "nan"] = "raise") -> Series[float]: ...

@overload
def coale_marriage_ratios(a0: _Number, k: _Number, item: None = None) -> Series[Any]:
    """Ratios of the proportions ever married in successive five-year groups (r), and at their ends
    (ra).

    Parameters
    ----------
    a0
        The age at which marriages begin, counted within its five-year group: 15.33 is 0.33. 5
        is the end of the first group.
    k
        The years that one year of the standard takes, from 0.05 to 10.
    item
        One result by name: r1, r2, r3, ra1, ra2, ra3. All of them if omitted.

    Returns
    -------
    Series, or float for one item
    """
@overload
def coale_marriage_ratios(a0: _Number, k: _Number, item: str = ...) -> float: ...

@overload
def coale_marriage_fit(ages: _Data, ever_married: _Data, women: _Data | None = None, method: str | None = None, standard: str | None = None, item: None = None, per: _Number | str | None = None, data: str | None = None) -> Series[Any]:
    """Fits a0, k and c to proportions ever married, with the mean age and its deviation.

    A single year is compared with G at age + ½, and a group with the mean of G over it.
    "ratios" is the paper's method. "end_ratios" is its form for proportions at exact ages five
    years apart, or at the ends of labelled groups such as 15-19.

    `error` is the sum of the absolute differences, as a share of the observed sum. `seen` is the
    share of the cohort's marriages that the last age has seen: below 0.6, c is little more than
    a guess. The standard errors need `women`, and are not given for the ratios.

    Parameters
    ----------
    ages
        Single years of age, or groups by label, first age or midpoint (17 or 17.5). Other ages
        with a fraction are exact ages.
    ever_married
        The proportions ever married, or what data says.
    women
        The number of women at each age, for a fit by likelihood and standard errors.
    method
        "least_squares", "likelihood", "ratios" or "end_ratios". If omitted, likelihood when
        women is given, else least squares.
    standard
        "table" (if omitted) is the 1971 table; "mcneil" is the closed form.
    item
        One result by name: a0, k, c, mean, stdev, which all spill if it is omitted; or error,
        seen, a0_se, k_se, c_se.
    per
        What the given rates or proportions are out of: 1 (if omitted), 100 or 1000. Results are
        always out of 1.
    data
        What the series holds: "ever_married" (if omitted), "single", "exact" for ever married
        at exact ages, or "frequencies" for first marriages a year per woman.

    Returns
    -------
    Series, or float for one item
    """
@overload
def coale_marriage_fit(ages: _Data, ever_married: _Data, women: _Data | None = None, method: str | None = None, standard: str | None = None, item: str = ..., per: _Number | str | None = None, data: str | None = None) -> float: ...

@overload
def coale_smam(ages: _Data, single: _Data, item: None = None, per: _Number | str | None = None) -> Series[Any]:
    """Hajnal's singulate mean age at marriage, and the proportion never married at 50.

    That proportion is the mean of those at 45-49 and 50-54, or the one at 45-49 alone.

    Parameters
    ----------
    ages
        Single years of age, or groups by label (15-19), first age (15) or midpoint (17.5).
    single
        The proportions never married, up to 45-49 or beyond.
    item
        One result by name: smam, never_married. All of them if omitted.
    per
        What the given rates or proportions are out of: 1 (if omitted), 100 or 1000. Results are
        always out of 1.

    Returns
    -------
    Series, or float for one item
    """
@overload
def coale_smam(ages: _Data, single: _Data, item: str = ..., per: _Number | str | None = None) -> float: ...

def coale_child_mortality(parities: _Data, dead: _Data, family: str | None = None, sex: str | None = None, year: _Number | None = None, *, per: _Number | str | None = None) -> DataFrame:
    """Brass's estimates of child mortality, a row for each group of mothers: x, multiplier, q(x),
    years ago, level, q(1) and q(5).

    The multipliers are Trussell's. The level is that of Coale and Demeny's life tables; outside
    1 to 25, the level, q(1) and q(5) are errors. The estimate from mothers of 15-19 is unreliable.

    Parameters
    ----------
    parities
        Children ever born per woman, in three to seven groups from 15-19.
    dead
        The proportion of those children who have died, by group.
    family
        The model life tables: "west" (if omitted), "north", "south" or "east".
    sex
        The children's sex: "both" (if omitted), "M" or "F".
    year
        The time of the census, as a year with a fraction. It adds a column of dates.
    per
        What the given rates or proportions are out of: 1 (if omitted), 100 or 1000. Results are
        always out of 1.

    Returns
    -------
    DataFrame
    """

@overload
def coale_pf(parities: _Data, rates: _Data, timing: str | None = None, groups: _Data | None = None, item: None = None, *, per: _Number | str | None = None) -> DataFrame:
    """Brass's P/F method, a row for each group: the parity F that the rates imply, P/F, and the
    corrected rate.

    `factor` is the mean P/F of `groups`, and `completeness` its inverse. Corrected rates are by
    age at the birth. The method assumes that fertility has been constant.

    Parameters
    ----------
    parities
        Children ever born per woman, at 15-19 to 45-49.
    rates
        Births per woman in one year, in the same seven groups.
    timing
        "survey" (if omitted) for last year's births by the mother's present age; "birth" for
        births by her age at the birth.
    groups
        The first ages of the groups whose P/F is averaged. 20, 25 and 30 if omitted.
    item
        One result in place of the table: factor, tfr or completeness.
    per
        What the given rates or proportions are out of: 1 (if omitted), 100 or 1000. Results are
        always out of 1.

    Returns
    -------
    DataFrame, or float for one item
    """
@overload
def coale_pf(parities: _Data, rates: _Data, timing: str | None = None, groups: _Data | None = None, item: str = ..., *, per: _Number | str | None = None) -> float: ...

@overload
def park_f(n: _Number, m: _Number, x: _Number, table: _Data | None = None, *, errors: Literal["raise", "nan"] = "raise") -> float:
    """The probability that a woman of parity m at exact age x ends with at least n births.

    Parameters
    ----------
    n
        The total number of births. Broadcasts.
    m
        The woman's parity: her births so far. Broadcasts.
    x
        Her exact age, in whole years. Broadcasts.
    table
        An imported table's name, or a range of age by birth order, whose last column serves all
        higher orders. US 1957 if omitted.
    errors
        "raise" (if omitted) names the first bad element. "nan" gives NaN in its place.

    Returns
    -------
    float, an array of floats for arrays, or a Series with the index of a Series
    """
@overload
def park_f(n: _Number | _Array, m: _Number | _Array, x: _Number | _Array, table: _Data | None = None, *, errors: Literal["raise", "nan"] = "raise") -> NDArray[np.float64]: ...
@overload
def park_f(n: _Number | _Column, m: _Number | _Column, x: _Number | _Column, table: _Data | None = None, *, errors: Literal["raise", "nan"] = "raise") -> Series[float]: ...

@overload
def park_exact(n: _Number, m: _Number, x: _Number, table: _Data | None = None, *, errors: Literal["raise", "nan"] = "raise") -> float:
    """The probability that a woman of parity m at exact age x ends with exactly n births.

    Parameters
    ----------
    n
        The total number of births. Broadcasts.
    m
        The woman's parity: her births so far. Broadcasts.
    x
        Her exact age, in whole years. Broadcasts.
    table
        An imported table's name, or a range of age by birth order, whose last column serves all
        higher orders. US 1957 if omitted.
    errors
        "raise" (if omitted) names the first bad element. "nan" gives NaN in its place.

    Returns
    -------
    float, an array of floats for arrays, or a Series with the index of a Series
    """
@overload
def park_exact(n: _Number | _Array, m: _Number | _Array, x: _Number | _Array, table: _Data | None = None, *, errors: Literal["raise", "nan"] = "raise") -> NDArray[np.float64]: ...
@overload
def park_exact(n: _Number | _Column, m: _Number | _Column, x: _Number | _Column, table: _Data | None = None, *, errors: Literal["raise", "nan"] = "raise") -> Series[float]: ...

def park_distribution(m: _Number, x: _Number, table: _Data | None = None) -> Series[Any]:
    """The distribution of completed family size: the probability of 0, 1, 2, ... births in all.

    Parameters
    ----------
    m
        The woman's parity: her births so far.
    x
        Her exact age, in whole years.
    table
        An imported table's name, or a range of age by birth order, whose last column serves all
        higher orders. US 1957 if omitted.

    Returns
    -------
    Series
    """

@overload
def park_expected(m: _Number, x: _Number, table: _Data | None = None, *, errors: Literal["raise", "nan"] = "raise") -> float:
    """The mean number of further births to a woman of parity m at exact age x.

    Parameters
    ----------
    m
        The woman's parity: her births so far. Broadcasts.
    x
        Her exact age, in whole years. Broadcasts.
    table
        An imported table's name, or a range of age by birth order, whose last column serves all
        higher orders. US 1957 if omitted.
    errors
        "raise" (if omitted) names the first bad element. "nan" gives NaN in its place.

    Returns
    -------
    float, an array of floats for arrays, or a Series with the index of a Series
    """
@overload
def park_expected(m: _Number | _Array, x: _Number | _Array, table: _Data | None = None, *, errors: Literal["raise", "nan"] = "raise") -> NDArray[np.float64]: ...
@overload
def park_expected(m: _Number | _Column, x: _Number | _Column, table: _Data | None = None, *, errors: Literal["raise", "nan"] = "raise") -> Series[float]: ...

@overload
def park_waiting(m: _Number, x: _Number, table: _Data | None = None, *, errors: Literal["raise", "nan"] = "raise") -> float:
    """The mean years to the next birth, among the women who have one. Births fall at mid-year.

    Parameters
    ----------
    m
        The woman's parity: her births so far. Broadcasts.
    x
        Her exact age, in whole years. Broadcasts.
    table
        An imported table's name, or a range of age by birth order, whose last column serves all
        higher orders. US 1957 if omitted.
    errors
        "raise" (if omitted) names the first bad element. "nan" gives NaN in its place.

    Returns
    -------
    float, an array of floats for arrays, or a Series with the index of a Series
    """
@overload
def park_waiting(m: _Number | _Array, x: _Number | _Array, table: _Data | None = None, *, errors: Literal["raise", "nan"] = "raise") -> NDArray[np.float64]: ...
@overload
def park_waiting(m: _Number | _Column, x: _Number | _Column, table: _Data | None = None, *, errors: Literal["raise", "nan"] = "raise") -> Series[float]: ...

def park_table(n: _Number, table: _Data | None = None) -> DataFrame:
    """The paper's Table 1 for births of order n: w, f, b, B and F by age, from 100,000 women.

    Parameters
    ----------
    n
        The birth order.
    table
        An imported table's name, or a range of age by birth order, whose last column serves all
        higher orders. US 1957 if omitted.

    Returns
    -------
    DataFrame
    """

def park_probabilities(start: _Data, end: _Data) -> DataFrame:
    """Birth probabilities by age and order, as a range that any PARK_ function takes for its
    table.

    The last order is open, like 5+, unless it is the only one or is headed by a plain number (Q5).

    Parameters
    ----------
    start
        Age, then cumulative births per woman for orders 1, 2, ..., on a 1 January.
    end
        The same, on the next 1 January.

    Returns
    -------
    DataFrame
    """

def vital_layout(range: _Data, kind: str) -> DataFrame:
    """The layout that is proposed for a range: rows of what, where, is and a remark.

    Paste it as values, check every line, and replace each ? by what it is. Then give it to
    VITAL_READ. Rows and letters count from the range's first cell.

    Parameters
    ----------
    range
        The data as they are, with their titles and their header.
    kind
        What the range holds: members, records, table, scale, curve, factors, deaths, rates,
        census, births.

    Returns
    -------
    DataFrame
    """

def vital_read(range: _Data, layout: _Data) -> DataFrame:
    """A range as its layout reads it: clean rows under the fields' own names.

    Every function takes these rows. Codes are replaced, amounts are for a year, and dates are day
    numbers. A table comes as q, and a curve as yearly zero rates. A column or a code
    that the layout does not name is an error.

    Parameters
    ----------
    range
        The data as they are, with their titles and their header.
    layout
        A range with the header what, where, is.

    Returns
    -------
    DataFrame
    """

def vital_errors() -> DataFrame:
    """The latest error messages, newest first. They name the cause of an error value in a cell.

    The warnings and notes from reading a range are among them, and start with that word.

    Returns
    -------
    DataFrame
    """

def vital_tables() -> DataFrame:
    """The tables on this computer: name, kind, what each covers, scenarios, and source.

    The source also says how a table was closed, improved or shifted, and whose scenarios it has.

    Returns
    -------
    DataFrame
    """

def vital_version() -> str:
    """The version of vitalxl.

    Returns
    -------
    str
    """
