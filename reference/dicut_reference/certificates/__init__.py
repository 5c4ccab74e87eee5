"""The checker of certificates. It searches for nothing, and trusts only whole numbers.

Let x be +1 on the source side and −1 on the sink side. Then 4·[uv is cut] = (1 + x_u)(1 − x_v), so
four times a cut is a quadratic form in x. A certificate changes that form step by step, never
lowering its maximum, until the maximum can be read off.
"""
