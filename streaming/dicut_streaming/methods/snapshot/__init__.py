"""Four ways to sample edges along with the biases at their ends (Saxena, Singer, Sudan, Velusamy).

Each estimates the value of the best known oblivious rule, and (1 + B)/2.
"""
