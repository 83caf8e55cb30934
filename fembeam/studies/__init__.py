"""What calls an analysis many times: design searches, sweeps, fitting, verification."""
