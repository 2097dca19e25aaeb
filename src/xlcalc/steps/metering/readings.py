"""These names now live in `steps.intake.readings`."""

from xlcalc.steps.intake.readings import *  # noqa: F403
