' Between a cell and Python: arguments on the way in, error values on the way out.
Option Explicit
Option Private Module

Private Const MAX_CAUSES As Long = 5
Private Causes As String
Private CauseCount As Long

Public Function VitalValue(Optional ByVal Given As Variant) As Variant
    If IsMissing(Given) Then
        VitalValue = Empty
    ElseIf Not IsObject(Given) Then
        VitalValue = Given
    ElseIf Given.Areas.Count > 1 Then
        ' Value2 would give the first area alone.
        VitalValue = CVErr(xlErrRef)
    ElseIf Given.Worksheet.Parent.Date1904 Then
        ' Its day counts are four years off, so dates go as dates.
        VitalValue = Given.Value
    Else
        ' Value would round cells formatted as money to four decimals.
        VitalValue = Given.Value2
    End If
End Function

Public Function VitalCall(ByVal FunctionName As String, ByVal Arguments As Variant) As Variant
    Dim Result As Variant
    On Error GoTo Failed
    ' No workbook is passed: xlwings would look in it for sheets of Python code.
    Result = XLPy.CallUDF("xlplugin.udfs", FunctionName, Arguments)
    VitalCall = WithRealErrors(Result)
    Exit Function
Failed:
    Remember "Python could not be reached: " & Err.Description & " Run vitalxl doctor."
    VitalCall = CVErr(xlErrValue)
End Function

' xlwings returns one value, one row as a flat array, or rows.
Private Function WithRealErrors(ByVal Result As Variant) As Variant
    Dim i As Long, j As Long
    If Not IsArray(Result) Then
        Result = CellValue(Result)
    ElseIf IsFlat(Result) Then
        For i = LBound(Result) To UBound(Result)
            Result(i) = CellValue(Result(i))
        Next i
    Else
        For i = LBound(Result, 1) To UBound(Result, 1)
            For j = LBound(Result, 2) To UBound(Result, 2)
                If VarType(Result(i, j)) = vbString Then Result(i, j) = CellValue(Result(i, j))
            Next j
        Next i
    End If
    WithRealErrors = Result
End Function

Private Function IsFlat(ByRef Values As Variant) As Boolean
    Dim Last As Long
    On Error Resume Next
    Last = UBound(Values, 2)
    IsFlat = (Err.Number <> 0)
    Err.Clear
End Function

Private Function CellValue(ByVal Given As Variant) As Variant
    Dim Gap As Long, Number As Long
    CellValue = Given
    If VarType(Given) <> vbString Then Exit Function
    Gap = InStr(Given, " ")
    If Gap = 0 Then Exit Function
    Select Case Left$(Given, Gap - 1)
        Case "#NUM!": Number = xlErrNum
        Case "#VALUE!": Number = xlErrValue
        Case "#N/A": Number = xlErrNA
        Case "#DIV/0!": Number = xlErrDiv0
        Case "#REF!": Number = xlErrRef
        Case "#NAME?": Number = xlErrName
        Case "#NULL!": Number = xlErrNull
        Case Else: Exit Function
    End Select
    Remember Mid$(Given, Gap + 1)
    CellValue = CVErr(Number)
End Function

Private Sub Remember(ByVal Cause As String)
    If CauseCount >= MAX_CAUSES Or InStr(Causes, Cause) > 0 Then Exit Sub
    If CauseCount > 0 Then Causes = Causes & vbCrLf & vbCrLf
    Causes = Causes & Cause
    CauseCount = CauseCount + 1
End Sub

' The causes of the errors since this was last called.
Public Function VitalTakeCauses() As String
    VitalTakeCauses = Causes
    Causes = ""
    CauseCount = 0
End Function
