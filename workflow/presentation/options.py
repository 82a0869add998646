"""The config's `figures`. It loads no plotting library, so the Snakefile can import it."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from workflow.framework.options import Amount, Options, Several

POINTS_PER_INCH = 72
NARROWEST = 22  # in sizes of the type. Below this, labels leave no room for a plot.


class FigureOptions(Options):
    """Every figure's width in inches, the size of its type in points, and its files' formats."""

    width: Annotated[Amount, Field(le=20)] = 7.2
    font_size: Annotated[Amount, Field(ge=4, le=40)] = 9
    formats: Several[Literal["png", "pdf", "svg"]] = Field(default=["png", "pdf"], min_length=1)

    @model_validator(mode="after")
    def _leave_room_for_a_plot(self) -> Self:
        if self.width < (least := round(NARROWEST * self.font_size / POINTS_PER_INCH, 1)):
            raise ValueError(
                f"{self.font_size:g}-point type needs a width of {least} inches or more"
            )
        return self


DEFAULT = FigureOptions()
