"""Proves an upper bound on a week's score, by Lagrangian decomposition into tutors and hours.

Every tutor-hour has a price, and so has the budget. Each tutor sells their best legal week at those prices, and each
hour buys its best crew. In a real schedule what is sold is what is bought, so for any prices the total is a bound.

The compiled functions are plain loops, because numba takes seconds to compile each operation on a whole array.
"""
