"""Errors and notes. Each keeps the facts that it states, so that a front end can word it anew."""

from typing import Any


class Message(str):
    """English text that remembers its `template` and the `facts` that fill it. A fact may be a `Message`.

    >>> note = Message("it has {count} pages", count=3)
    >>> note, note.facts
    ('it has 3 pages', {'count': 3})
    """

    template: str
    facts: dict[str, Any]

    def __new__(cls, template: str, /, **facts: Any) -> "Message":
        message = super().__new__(cls, template.format(**facts) if facts else template)
        message.template, message.facts = template, facts
        return message

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        return (self.template,), self.facts


class Error(ValueError):
    """Something the user can fix. The message names the cause and the cure.

    With `facts`, the first argument is their template, as for `Message`.
    """

    def __init__(self, *args: Any, **facts: Any) -> None:
        super().__init__(*((Message(args[0], **facts),) if facts else args))

    @property
    def message(self) -> str:
        """As `str(error)`, but a `Message` stays one."""
        return self.args[0] if len(self.args) == 1 and isinstance(self.args[0], str) else str(self)
