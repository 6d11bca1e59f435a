import pytest

from emgcontrol.core.channels import parse_channels
from emgcontrol.core.errors import UserError


def test_lists_and_ranges():
    assert parse_channels(" 7, 1 - 3;2") == (7, 1, 2, 3)


@pytest.mark.parametrize("text", ["0", "3-1", "a", "", "1-99999"])
def test_a_mistake_gets_an_example(text):
    with pytest.raises(UserError, match="as in 1,2"):
        parse_channels(text)
