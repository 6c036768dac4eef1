"""Any fund, under any terms."""

from hypothesis import strategies as st

from tests.model.pensions.plain import STATUTORY

HEADER = [
    *("id", "status", "sex", "age", "pension", "retirement_age", "partner_pension", "partner_age"),
    *("partner_sex", "partner_system", "partner_in_payment", "end_age", "count"),
]
_ages, _amounts = st.floats(0, 120) | st.integers(1, 120), st.just(0) | st.floats(1, 1e5)


@st.composite
def _member(draw):
    status = draw(st.sampled_from([None, "active", "retired", "survivor", "orphan", "deceased"]))
    retirement = draw(st.floats(50, 75) | st.just(68))
    end = st.floats(retirement + 0.5, 110)
    return [
        f"no. {draw(st.integers(0, 99))}",
        status,
        draw(st.sampled_from("MF")),
        draw(_ages),
        draw(_amounts),
        retirement,
        0 if status == "orphan" else draw(_amounts),
        draw(st.none() | _ages),
        draw(st.sampled_from([None, "M", "F"])),
        draw(st.sampled_from([None, "known", "unknown"])),
        draw(st.just(0) | _amounts),
        draw(end if status == "orphan" else st.none() | end),
        draw(st.integers(1, 3)),
    ]


funds = st.lists(_member(), min_size=1, max_size=5).map(lambda rows: [HEADER, *rows])
dates = st.sampled_from([2030, "2029-12-31", "2030-06-30", "2032-02-29"])


@st.composite
def terms(draw):
    optional = {
        "indexation": st.floats(-0.02, 0.05),
        "costs": st.floats(0, 0.1),
        "orphans": st.floats(0, 0.1),
        "age_gap": st.floats(-5, 8),
        "partner_system": st.sampled_from(["known", "unknown"]),
        "frequency_at_retirement": st.floats(0, 1),
        "partner_factor": st.floats(0.7, 4),
        "cover_to_age": st.floats(30, 90),
    }
    chosen = st.fixed_dictionaries(
        {"amounts": st.sampled_from(["each", "total"])}, optional=optional
    )
    return [*map(list, draw(chosen).items()), *draw(st.sampled_from([[], STATUTORY]))]
