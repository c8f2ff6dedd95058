import doctest
import inspect
import re
from pathlib import Path

import omegasup

PAGE = Path(__file__).parents[3] / "docs/learning/python.md"


def check(text, name, names):
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    failed, tried = runner.run(doctest.DocTestParser().get_doctest(text, names, name, name, 0))
    assert tried and not failed


def test_the_examples_of_the_page():
    text = PAGE.read_text(encoding="utf-8")
    check(re.sub(r"(?m)^```.*", "", text), str(PAGE), {})


def test_the_example_of_the_package():
    check(omegasup.__doc__, "omegasup", dict(vars(omegasup)))


def test_all_that_is_public_has_a_docstring():
    public = {name: getattr(omegasup, name) for name in omegasup.__all__}
    for name, owner in list(public.items()):
        for member, value in vars(owner).items():
            if not member.startswith("_") and (callable(value) or inspect.isdatadescriptor(value)):
                public[f"{name}.{member}"] = value
    assert [name for name, value in public.items() if not value.__doc__] == []
