from gadid.advice.analysis import AdviceTables
from gadid.advice.settings import AdviceSettings
from gadid.core.notes import ONLY_RECRUITMENT
from gadid.panel.notices import notice_table
from gadid.report.advice_summary import benchmark_table
from gadid.runner.job import running

with running(snakemake) as job:
    settings = AdviceSettings.of(job.params.settings)
    advice = AdviceTables(job.read("stocks"), settings, job.read("notices").notice)
    job.note(ONLY_RECRUITMENT * bool(len(advice.effects)))
    job.write(
        benchmark=benchmark_table(advice.reference_points, advice.b_lim),
        notices=notice_table(advice.notices),
        **{name: getattr(advice, name) for name in job.params.tables},
    )
