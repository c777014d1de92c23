/* uPlot
{{uplot/LICENSE}}
*/
{{uplot/uPlot.iife.min.js}}
