import { serveBare } from './serve-bare';

serveBare(() => ({ allowed: true }));
