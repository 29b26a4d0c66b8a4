"""The solver's compilation, before the work that needs it."""

from fepipe.workers.events import Event, Listener


def prepare_kernels(listener: Listener) -> None:
    """Fill the kernel cache once, rather than in every worker at the same time."""
    from fepipe.fem.compiled import cache_folder, is_compiled

    if is_compiled():
        return
    later = "Later runs skip this." if cache_folder() else "No folder can be written to keep it."
    listener(Event("note", f"Compiling the solver for this machine. {later}"))
    if cache_folder():  # otherwise each process has to compile its own, on first use
        from fepipe.fem.warmup import compile_kernels

        compile_kernels()
