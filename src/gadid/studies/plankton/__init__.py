"""Plankton and temperature in recruitment: Ottersen, Olsen and Stenseth."""
