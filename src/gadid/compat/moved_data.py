"""The part of `moved` for the readers and the panel."""

MOVED: dict[str, list[str]] = {"report.stock_labels": ["compat.notice_words"]}
