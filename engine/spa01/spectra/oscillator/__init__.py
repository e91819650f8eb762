"""Many linear oscillators at once: the machinery under the response spectra.

An oscillator of circular frequency ω and damping ζ, with relative displacement u, is followed by
three responses that all have the units of a velocity:

    U = ω·u        V = du/dt        A = −(U + 2ζ·V), the absolute acceleration over ω

so that dU/dt = ω·V and dV/dt = ω·A − a, with a the ground acceleration. Callers scale the ground to
a peak of 1 and time to a step of 1.
"""
