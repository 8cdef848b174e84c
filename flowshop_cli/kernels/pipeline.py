"""Less work for LLVM, which takes a third off the time to compile.

Numba optimises each function three times and makes machine code of it, and does so again in each
caller. Only a kernel's code ever runs, so here its parts are just linked, and it is optimised once.
"""

from typing import Any

from llvmlite import binding as llvm
from numba.core import codegen, compiler

# These are Numba's private names. Where one is gone, its own pipeline serves.
_HOOKS = "_optimize_functions", "_optimize_final_module", "_get_module_for_linking"


class _Library(codegen.JITCodeLibrary):  # type: ignore[misc]
    """Numba's unit of compiled code, with only a light first optimisation."""

    def _optimize_functions(self, module: Any) -> None:
        """Optimises just enough to make the functions small to copy."""
        module.data_layout = self.codegen._data_layout
        passes = llvm.create_new_module_pass_manager()
        passes.add_sroa_pass()
        passes.add_simplify_cfg_pass()
        passes.add_instruction_combine_pass()
        passes.run(module, self._builder())

    def _builder(self) -> Any:
        tuning = llvm.create_pipeline_tuning_options(speed_level=3)
        return llvm.create_pass_builder(self.codegen._tm, tuning)


class _KernelLibrary(_Library):
    """The code of a kernel, which is fully optimised once its parts are linked in."""

    def _optimize_final_module(self) -> None:
        builder = self._builder()
        builder.getModulePassManager().run(self._final_module, builder)


class _PartLibrary(_Library):
    """The code of a function that only kernels call, which is kept for linking and never run."""

    def _optimize_final_module(self) -> None:
        self._for_callers = self._final_module.clone()
        for module, linkage in (
            (self._for_callers, "linkonce_odr"),
            (self._final_module, "available_externally"),  # of which no code is made
        ):
            for function in module.functions:
                if not function.is_declaration:
                    function.linkage = linkage

    def _get_module_for_linking(self) -> Any:
        self._ensure_finalized()
        return self._for_callers


class Pipeline(compiler.Compiler):  # type: ignore[misc]
    """Numba's compiler, with the libraries above."""

    def compile_extra(self, function: Any) -> Any:
        state = self.state
        generator = state.targetctx.codegen()
        hooked = all(hasattr(codegen.JITCodeLibrary, hook) for hook in _HOOKS)
        hooked &= hasattr(generator, "_tm") and hasattr(generator, "_data_layout")
        if hooked and hasattr(llvm.create_new_module_pass_manager(), "add_sroa_pass"):
            kind = _PartLibrary if state.flags.no_cpython_wrapper else _KernelLibrary
            state.library = kind(generator, function.__qualname__)
            state.library.enable_object_caching()
        return super().compile_extra(function)
