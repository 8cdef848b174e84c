"""What ranks a beam's nodes: a row of numbers for each level.

In the tuned guides a step of 1 in a knob makes a marked difference. They use no function whose
last digit depends on the CPU.
"""
