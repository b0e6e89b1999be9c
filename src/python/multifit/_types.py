"""The types of the keywords."""

import os
from typing import Hashable, Iterable, Mapping, Optional, Union

Path = Union[str, "os.PathLike[str]"]

# A label or a pattern such as "CD*", or several.
Columns = Union[Hashable, Iterable[Hashable]]

# Columns, or each column with its categories in order.
Categories = Union[Columns, Mapping[Hashable, Optional[Iterable[object]]]]

Values = Union[str, float, Iterable[Union[str, float]]]
