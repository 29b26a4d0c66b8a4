"""How a path is followed. It stands alone, so that a job can hold it without the solver."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Settings:
    tolerance: float = 2e-4  # norm of the residual over that of the load
    step_scale: float = 1.0
    threads: int = 1
    reuse_factors: bool = True  # False gives Newton's method, with factors in double precision
    is_cautious: bool = False  # every step is solved tightly, and checked, on the whole model

    @property
    def is_always_cautious(self) -> bool:
        return self.is_cautious or not self.reuse_factors

    def with_half_steps(self) -> "Settings":
        return replace(self, step_scale=self.step_scale / 2)
