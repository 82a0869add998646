"""The two simple approaches: RSD at every step (Appendix C), and RSD once every D̃ steps."""
