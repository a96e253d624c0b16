"""Sampling a stage model again without its latest years, on all cores and through the cache."""

import io
from functools import partial

import numpy as np

from reportgen.engines.shared.diagnostics import record_retrospective
from reportgen.engines.shared.run import Run
from reportgen.engines.stage.inputs import MIN_VALUES, MIN_YEARS, StageData
from reportgen.engines.stage.sampling import model_key, stage_model
from reportgen.errors import FitError
from reportgen.models.stage.posterior import Posterior, StageModel
from reportgen.models.stage.sampler import combine, sample_chain, seeds_of_chains
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message
from reportgen.runtime.workers import Job

# Only medians are needed, which take far fewer draws than the bounds of an interval do.
CHAINS = 2
WARM_UP = 500
DRAWS = 1000
MAX_R_HAT = 1.05
QUICK_WARM_UP = 150
QUICK_DRAWS = 100
UNITS = {"biomass": "t", "ssb": "t", "recruitment": "thousand"}


def record_peels(run: Run, data: StageData) -> None:
    """Samples the model without its last years, and records the medians beside those of the full fit."""
    model = stage_model(data)
    years = data.years
    seed = int(run.rng("retrospective").integers(2**62))
    weights = (data.grade_kg @ data.at_season, data.spawning_kg, data.ids["stage"].index(data.model.recruit_stage))
    settings = (data.model.sampler.target_accept, seed, run.quick)
    jobs = {}
    shortest = max(len(years) - data.model.retrospective_years, MIN_YEARS)
    slot_prefix = "peel.quick" if run.quick else "peel"
    for length in range(len(years) - 1, shortest - 1, -1):
        peel = model.until(length)
        values_by_group = np.isfinite(peel.survey).sum(axis=0)
        if values_by_group.min() < MIN_VALUES:
            continue
        key = model_key(peel, settings, *(np.asarray(part).tolist() for part in weights))
        jobs[f"{slot_prefix}.{key[0]}.{years[length - 1]}"] = Job(key, partial(_medians, peel, *weights, *settings))
    found = run.workers.for_all_stocks().run(Message("Retrospective analysis"), jobs)
    failed_years = [slot.rpartition(".")[2] for slot, content in found.items() if not content]
    run.note_failed([Message("retrospective to {slot}", slot=year) for year in failed_years])
    peels = [np.load(io.BytesIO(content)) for content in found.values() if content]
    for row, (name, unit) in enumerate(UNITS.items()):
        record_retrospective(run, name, unit, years, run.results.series[name].to_numpy(), [peel[row] for peel in peels])


def _medians(
    model: StageModel, landed_kg: Floats, spawning_kg: Floats, recruits: int, accept: float, seed: int, quick: bool
) -> bytes:
    """Samples one peel, and gives as bytes a row of medians for each of `UNITS`, or nothing if it does not mix."""
    from threadpoolctl import threadpool_limits

    with threadpool_limits(1):
        try:
            lengths = (QUICK_WARM_UP, QUICK_DRAWS) if quick else (WARM_UP, DRAWS)
            chains = combine(model, [sample_chain(model, *lengths, accept, s) for s in seeds_of_chains(seed, CHAINS)])
        except FitError:
            return b""
        if not (quick or chains.r_hat.max() < MAX_R_HAT):
            return b""
        posterior = Posterior.of(model, chains.draws)
        buffer = io.BytesIO()
        draws = [landed_kg @ posterior.numbers, spawning_kg @ posterior.left, posterior.numbers[:, recruits]]
    np.save(buffer, np.median(draws, axis=-1))
    return buffer.getvalue()
