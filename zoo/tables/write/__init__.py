"""Tables written as CSV or as workbooks, in which users' text never becomes a formula."""
