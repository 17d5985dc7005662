from typing import Generic

from typing_extensions import TypeVar

_Result = TypeVar("_Result", default=str)

class Output(Generic[_Result]): ...
