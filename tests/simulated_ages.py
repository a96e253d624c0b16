"""Simulated stocks that follow the state-space model exactly, as the model takes them or as a stock folder."""

import numpy as np
import pandas as pd

from reportgen.models.state_space.model import Model, Survey

M = 0.3
SIGMA = {"f": 0.12, "recruits": 0.45, "survival": 0.01, "catch": 0.2, "young": 0.25, "ssb": 0.2}


def simulate(seed, years=30, ages=6, closed=()):
    """Ages start at 1. Over hundreds of years F is pulled back a little, so that the stock lasts.

    `closed` has the positions of years without fishing.
    """
    rng, age = np.random.default_rng(seed), np.arange(ages)
    weight, maturity = 0.9 * (1 - np.exp(-0.4 * (age + 1.3))) ** 3, np.minimum(1, age / 2)
    usual = np.log(0.4 * np.minimum(1, 0.35 + 0.35 * age[:-1]))
    root = np.linalg.cholesky(SIGMA["f"] ** 2 * 0.8 ** np.abs(np.subtract.outer(age[:-1], age[:-1])))
    log_f, numbers, f = usual, [20_000 * np.exp(-0.62 * age)], []
    for year in range(years):
        log_f = log_f + root @ rng.standard_normal(ages - 1) + 0.05 * (years > 100) * (usual - log_f)
        f.append(np.zeros(ages) if year in closed else np.exp([*log_f, log_f[-1]]))
        alive = numbers[-1] * np.exp(-f[-1] - M)
        older = np.append(alive[:-2], alive[-2:].sum()) * rng.lognormal(0, SIGMA["survival"], ages - 1)
        numbers.append(np.append(20_000 * rng.lognormal(0, SIGMA["recruits"]), older))
    numbers, f = np.array(numbers[:-1]), np.array(f)
    ssb = numbers @ (weight * maturity)
    return {
        "weight": weight, "maturity": maturity, "numbers": numbers, "f": f, "true_ssb": ssb,
        "catch": numbers * f / (f + M) * -np.expm1(-f - M) * rng.lognormal(0, SIGMA["catch"], f.shape),
        "young": 1e-3 * numbers[:, 0] * rng.lognormal(0, SIGMA["young"], years),
        "ssb": 1e-2 * ssb * rng.lognormal(0, SIGMA["ssb"], years),
    }  # fmt: skip


def model_of(stock, **settings):
    ones, ages = np.ones_like(stock["catch"]), len(stock["weight"])
    spawning = ones * stock["weight"] * stock["maturity"]
    surveys = (
        Survey("young", stock["young"], ones * np.eye(ages)[0], "young", "young"),
        Survey("ssb", stock["ssb"], spawning, "ssb", "ssb"),
    )
    usual = {
        "surveys": surveys, "f_groups": (0,) * (ages - 1), "catch_groups": (0,) * ages, "survival": 0.01,
        "first_age": 1, "recruitment": "constant",
    }  # fmt: skip
    return Model(stock["catch"], spawning, M * ones, **(usual | settings))


def write_data(folder, stock):
    """Those of the starter."""
    years, ages = pd.Index(range(2025 - len(stock["catch"]), 2025), name="year"), range(1, len(stock["weight"]) + 1)
    catch = pd.DataFrame(stock["catch"], years, [*ages[:-1], f"{ages[-1]}+"])
    catch.to_csv(folder / "data/catch_at_age.csv", float_format="%.1f")
    indices = pd.DataFrame({"recruits": stock["young"], "spawners": stock["ssb"]}, years)
    indices.to_csv(folder / "data/indices.csv", float_format="%.2f")
    biology = {"weight_g": (1000 * stock["weight"]).round(), "maturity": stock["maturity"]}
    pd.DataFrame(biology, pd.Index(ages, name="age")).to_csv(folder / "data/biology.csv")
