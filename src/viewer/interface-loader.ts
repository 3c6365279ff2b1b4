import { baseSheets } from './shell.js';

type InterfaceModule = typeof import('../ui/interface.js');

/** Once one viewer has loaded it, the others get their interface at once. */
export let interfaceModule: InterfaceModule | undefined;

let loading: Promise<void> | undefined;

export function loadInterface(): Promise<void> {
  return (loading ??= import('../ui/interface.js').then((loaded) => {
    baseSheets()[1].replaceSync(loaded.interfaceStyles);
    interfaceModule = loaded;
  }));
}
