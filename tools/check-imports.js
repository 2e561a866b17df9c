import { checkImports } from './imports.js';
import { conclude, root } from './workspace.js';

conclude(checkImports(root), 'Imports follow the layers, form no cycle, and match the declared dependencies.');
