"""What every part of a scene is made of: a checked, frozen record, and its kinds of field."""

from typing import Annotated, Any, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError

# Letters in a title, a label or a prompt.
LONGEST_TEXT = 500
# NumPy takes no larger seed.
LARGEST_COUNT = 2**32 - 1
# The square of a number up to this still fits a float.
LARGEST_NUMBER = 1e150

Coordinate = Annotated[float, Field(ge=-LARGEST_NUMBER, le=LARGEST_NUMBER)]
Count = Annotated[int, Field(ge=0, lt=LARGEST_COUNT + 1)]
Text = Annotated[str, Field(max_length=LONGEST_TEXT)]
Weight = Annotated[float, Field(ge=1e-150, le=LARGEST_NUMBER)]


class Part(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @classmethod
    def checked(cls, content: Any) -> Self:
        """Build from JSON bytes or plain data, or raise a `ValueError` of one sentence."""
        try:
            if isinstance(content, bytes):
                return cls.model_validate_json(content)
            return cls.model_validate(content)
        except ValidationError as error:
            first = error.errors()[0]
            where = ".".join(map(str, first["loc"])) or "it"
            message = first["msg"].removeprefix("Value error, ")
            raise ValueError(f"This scene is not valid ({where:.80}: {message}).") from None
