/** The values of a viewer's `view`. */
export const VIEW_MODES = ['map', 'perspective', 'globe'] as const;

export const PERSPECTIVE_PITCH = 60;

export function viewModeOf(viewer: Element): (typeof VIEW_MODES)[number] {
  const written = viewer.getAttribute('view')?.trim().toLowerCase();
  return VIEW_MODES.find((mode) => mode === written) ?? 'map';
}
