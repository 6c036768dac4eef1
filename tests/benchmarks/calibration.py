"""The Poisson fit against R's gnm, the engine of StMoMo."""

import shutil
import subprocess

from model.mortality.calibration import poisson
from model.mortality.calibration.procedure import AGES, calibrate
from model.mortality.tables import Sex
from tests import outside
from tests.benchmarks.timing import Figure, NotHereError, fastest, need_outside_data, ratio
from tests.calibrations import COUNTRY, GROUP
from workbooks.readers.observations import read_population
from workbooks.readers.sources.sheet import Sheet

# gnm starts at random, so it gets three seeds, and its quickest counts.
GNM = """
library(gnm)
d <- read.csv(commandArgs(TRUE)[1], colClasses = c(sex = "character"))
d <- subset(d, sex == "M" & year <= 2009)
d$x <- factor(d$age); d$t <- factor(d$year)
for (seed in 1:3) {
  set.seed(seed)
  model <- deaths ~ -1 + offset(log(exposure)) + x + Mult(x, t)
  took <- system.time(fit <- suppressWarnings(gnm(model, family = poisson, data = d, verbose = F)))
  if (!is.null(fit)) cat(took[["elapsed"]], sprintf("%.6f", deviance(fit)), "\\n")
}
"""


def run():
    need_outside_data()
    if not shutil.which("Rscript"):
        raise NotHereError("R is not installed (Debian: r-cran-gnm)")
    done = subprocess.run(["Rscript", "-", GROUP], input=GNM, capture_output=True, text=True)
    if done.returncode:
        raise NotHereError("R could not run gnm (Debian: r-cran-gnm)")
    gnm, deviance = min(tuple(map(float, line.split())) for line in done.stdout.splitlines())

    group, country = (read_population(Sheet.of(p.name, outside.cells(p))) for p in (GROUP, COUNTRY))
    observed = group.matrices(Sex.MALE, AGES, range(1970, 2010))
    one, whole = fastest(
        lambda: poisson.fit(*observed, "men"), lambda: calibrate(group, country, 1970, 2009, 2013)
    )
    gap = abs(poisson.fit(*observed, "men").deviance - deviance)
    yield Figure("difference from gnm's deviance", gap, at_most=0.001, detail=f"[of {deviance}]")
    yield ratio("one fit of 91 ages by 40 years: gnm / ours", gnm, one, at_least=100)
    yield ratio("that gnm fit / our whole calibration of both sexes", gnm, whole, at_least=10)
