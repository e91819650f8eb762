"""SPA01FFT: Fourier analysis."""
