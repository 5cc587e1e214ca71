from celery import shared_task

from analysis.runs.execution import execute
from analysis.runs.waking import wake


@shared_task(name="execute_run")
def execute_run(run_id: int) -> None:
    execute(run_id, wake)
