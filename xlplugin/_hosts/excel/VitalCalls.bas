' Between a cell and Python: arguments on the way in, error values on the way out.
Option Explicit
Option Private Module

Private Const MAX_CAUSES As Long = 5
Private Causes As String
Private CauseCount As Long

' Null stands for cells that Excel has not calculated yet.
Public Function VitalValue(Optional ByVal Given As Variant) As Variant
    Dim Area As Object
    If IsMissing(Given) Then
        VitalValue = Empty
    ElseIf Not IsObject(Given) Then
        VitalValue = Given
    ElseIf Given.Areas.Count > 1 Then
        ' Value2 would give the first area alone.
        VitalValue = CVErr(xlErrRef)
    ElseIf Given.CountLarge > 1 Then
        Set Area = UsedPart(Given)
        If IsPending(Area) Then VitalValue = Null Else VitalValue = ValuesOf(Area)
    Else
        VitalValue = ValuesOf(Given)
        If IsEmpty(VitalValue) Then
            If Given.HasFormula Then VitalValue = Null
        End If
    End If
End Function

Private Function ValuesOf(ByVal Area As Object) As Variant
    If Area.Worksheet.Parent.Date1904 Then
        ' Its day counts are four years off, so dates go as dates.
        ValuesOf = Area.Value
    Else
        ' Value would round cells formatted as money to four decimals.
        ValuesOf = Area.Value2
    End If
End Function

' A range that runs to the edge of its sheet, as A:E does, ends where the used range does.
' It keeps its first cell, so that ranges side by side stay in line.
Private Function UsedPart(ByVal Area As Object) As Object
    Dim Sheet As Object, Height As Long, Breadth As Long
    Set Sheet = Area.Worksheet
    Height = Area.Rows.Count
    Breadth = Area.Columns.Count
    If Area.Row + Height > Sheet.Rows.Count Then
        Height = Shortened(Height, Sheet.UsedRange.Row + Sheet.UsedRange.Rows.Count - Area.Row)
    End If
    If Area.Column + Breadth > Sheet.Columns.Count Then
        Breadth = Shortened(Breadth, Sheet.UsedRange.Column + Sheet.UsedRange.Columns.Count - Area.Column)
    End If
    Set UsedPart = Area.Resize(Height, Breadth)
End Function

' Never to one, since a single row or column would be repeated along the other arguments.
Private Function Shortened(ByVal Length As Long, ByVal Used As Long) As Long
    If Used < 2 Then Used = 2
    If Used < Length Then Shortened = Used Else Shortened = Length
End Function

' A calculated formula always counts. HasFormula is Null where only some cells have one.
Private Function IsPending(ByVal Area As Object) As Boolean
    If Application.WorksheetFunction.CountA(Area) > 0 Then Exit Function
    If IsNull(Area.HasFormula) Then IsPending = True Else IsPending = Area.HasFormula
End Function

' The function wizard calls at each keystroke. It disables this button, which is xlwings' test too.
Public Function VitalInWizard() As Boolean
    On Error Resume Next
    VitalInWizard = Not Application.CommandBars("Standard").Controls(1).Enabled
End Function

Public Function VitalCall(ByVal FunctionName As String, ByVal Arguments As Variant, Optional ByVal IsVolatile As Boolean = False) As Variant
    Dim Argument As Variant, Key As String, Result As Variant, Complaint As String
    For Each Argument In Arguments
        If IsNull(Argument) Then
            ' Excel calls again when the cells are ready.
            VitalCall = CVErr(xlErrNA)
            Exit Function
        End If
    Next Argument
    If Not IsVolatile Then Key = VitalKey(FunctionName, Arguments)
    If Not VitalRecalled(Key, Result) Then
        Result = VitalAsk(FunctionName, Arguments, Complaint)
        If Complaint = "" Then VitalKeep Key, Result Else Result = "#VALUE! " & Complaint
    End If
    VitalCall = WithRealErrors(Result)
End Function

' xlwings returns one value, one row as a flat array, or rows.
Private Function WithRealErrors(ByVal Result As Variant) As Variant
    Dim i As Long, j As Long
    If Not IsArray(Result) Then
        Result = CellValue(Result)
    ElseIf VitalIsFlat(Result) Then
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

Public Function VitalIsFlat(ByRef Values As Variant) As Boolean
    Dim Last As Long
    On Error Resume Next
    Last = UBound(Values, 2)
    VitalIsFlat = (Err.Number <> 0)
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
