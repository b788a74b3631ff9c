import type { ResolveHook } from "node:module";

/** A user's module may lie anywhere, so where it has no Reverie packages of its own it gets ours. */
export const resolve: ResolveHook = async (specifier, context, next) => {
  try {
    return await next(specifier, context);
  } catch (error) {
    if (!specifier.startsWith("@reverie/")) throw error;
    return next(specifier, { ...context, parentURL: import.meta.url });
  }
};
