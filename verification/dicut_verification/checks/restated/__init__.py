"""Each definition, algorithm, constant and bound, against a second statement of it.

A lemma that holds says little about code that it is slack for, and nothing about a bound that was
copied too loosely. Here any change of value fails. These checks earn no evidence and refute no
result's twin: that is left to the results' own instances.
"""
